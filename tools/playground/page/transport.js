// The bar of buttons that run and step the program, and what the panes show as it moves.
import {byId, counted, describeKeys, makeShape} from '../../views/assets/page.js';
import {instructionRows} from '../../views/assets/rows.js';
import {Runner} from './runner.js';
/** @import {Playground} from './playground.js' */
/** @import {State, Stride} from './protocol.js' */
/** @import {Compiler} from './workers.js' */

/** Paths in a square of 16. A button that goes backwards has its twin's icon, mirrored. */
const ICONS = {
  run: 'M4 2.5v11l9-5.5z',
  stop: 'M3.5 3.5h9v9h-9z',
  instruction: 'M6 4l4 4-4 4',
  line: 'M3 4l4 4-4 4M9 4l4 4-4 4',
  over: 'M2 10c1-7 10-7 12 0M14.5 5.5V10H10M8 12.5v.1',
  breakpoint: 'M3 3.5v9l7-4.5zM13 3.5v9',
};

/** @type {[Stride, string][]} Each stride's key. With Shift it goes backwards. */
const STRIDES = [['instruction', 'F7'], ['line', 'F8'], ['over', 'F10'], ['breakpoint', 'F4']];

export class Transport {
  /**
   * @param {Playground} page
   * @param {Compiler} worker
   */
  constructor(page, worker) {
    this.page = page;
    this.runner = new Runner(worker, {
      toStart: () => ({
        program: page.program,
        engine: this.engine,
        input: page.console.input.value,
        arguments: page.settings.values.arguments.match(/\S+/g) ?? [],
      }),
      breakpoints: () => page.editor.breakpoints,
      onState: (state) => this.show(state),
      onFailure: (errors) => {
        this.reset('It could not run');
        page.console.show({errors});
        page.board.bringUp(['console']);
      },
    });
    /** The panes for stepping are brought up once in a run. After that they are the reader's. */
    this.hasPaused = false;
    this.addButton('run', ICONS.run, () => this.run());
    this.addButton('stop', ICONS.stop, () => this.stop());
    for (const [stride] of STRIDES) {
      this.addButton(`next-${stride}`, ICONS[stride], () => this.move(stride, false));
      if (stride !== 'over')
        this.addButton(`back-${stride}`, ICONS[stride], () => this.move(stride, true));
    }
    addEventListener('keydown', (event) => this.onKey(event), {capture: true});
    describeKeys(['Ctrl Enter'], 'Run; with Shift, stop');
    describeKeys(['F7', 'F8'], 'Step by an instruction, or by a line; with Shift, backwards');
    describeKeys(['F10'], 'Step by a line, over its calls; with Shift, backwards');
    describeKeys(['F4'], 'Go on to a breakpoint; with Shift, backwards');
    describeKeys(['F9'], 'Set or clear a breakpoint at the cursor');
  }

  /**
   * @param {string} id
   * @param {string} path
   * @param {() => void} action
   */
  addButton(id, path, action) {
    const icon = makeShape('svg', {'viewBox': '0 0 16 16', 'aria-hidden': 'true'});
    icon.append(makeShape('path', {d: path}));
    byId(id).prepend(icon);
    byId(id).addEventListener('click', action);
  }

  /** @param {KeyboardEvent} event */
  onKey(event) {
    const {key, shiftKey, altKey} = event;
    const isCommand = event.ctrlKey || event.metaKey;
    const stride = STRIDES.find(([, its]) => its === key && !isCommand && !altKey)?.[0];
    if (stride) this.move(stride, shiftKey);
    else if (key === 'F9') this.page.editor.toggleBreakpoint();
    else if (key === 'Enter' && isCommand) this[shiftKey ? 'stop' : 'run']();
    else return;
    event.preventDefault();
    event.stopPropagation();
  }

  get engine() {
    return this.page.language.form === 'vm' ? 'vm' : this.page.settings.values.engine;
  }

  run() {
    this.reset('');
    this.page.console.show({});
    this.move('breakpoint', false);
  }

  /** Pauses a program that is moving, and drops one that is not. */
  stop() {
    if (this.runner.pending > 0) this.runner.pause();
    else this.reset('');
  }

  /**
   * @param {Stride} stride
   * @param {boolean} backwards
   */
  move(stride, backwards) {
    const {state, isStarted} = this.runner;
    if (state?.moving || (backwards && !isStarted)) return;
    if (state?.ended && !backwards && this.runner.pending === 0) return;
    if (!isStarted) this.page.console.show({});
    this.runner.move(stride, backwards);
    byId('stop').setAttribute('aria-disabled', 'false');
  }

  /** @param {string} status */
  reset(status) {
    const hadProgram = this.runner.isStarted || this.hasPaused;
    this.runner.drop();
    this.hasPaused = false;
    if (hadProgram) this.point();
    this.page.state.clear();
    this.describe(undefined, status);
  }

  /**
   * @param {State|undefined} state
   * @param {string} status
   */
  describe(state, status) {
    byId('progress').textContent = status;
    byId('transport').dataset.state =
        !state ? 'idle' : state.moving ? 'moving' : state.ended ? 'ended' : 'paused';
    byId('stop').setAttribute('aria-disabled', String(!state));
    for (const button of byId('transport').querySelectorAll('[id^=next-]'))
      button.setAttribute('aria-disabled', String(!!state && (state.moving || state.ended)));
    for (const button of byId('transport').querySelectorAll('[id^=back-]'))
      button.setAttribute('aria-disabled', String(!state || state.moving || state.steps === 0));
  }

  /** @param {State} state */
  show(state) {
    const {page, runner} = this;
    const steps = counted(state.steps, 'step');
    if (state.moving) {
      // Going back runs the program again, which must not look as if it printed again.
      if (!runner.isBackwards) page.console.show(state);
      if (byId('transport').dataset.state !== 'moving') this.point();
      if (!this.hasPaused && !page.board.openIds.includes('console'))
        page.board.bringUp(['console']);
      return this.describe(state, runner.isBackwards ? 'Going back\u2026' : `Running: ${steps}`);
    }
    if (state.ended) {
      if (!page.board.openIds.includes('console')) page.board.bringUp(['console']);
    } else if (!this.hasPaused) {
      this.hasPaused = true;
      page.board.bringUp([this.engine, 'state']);
    }
    page.console.show(state);
    this.point();
    const place = state.line > 0 ? ` at line ${state.line}` : '';
    this.describe(state, state.ended ? `Ended with status ${state.status} after ${steps}`
                                     : `Paused${place} after ${steps}`);
  }

  /** Marks where the program stands in every pane, or takes the marks away. */
  point() {
    const {editor, stages, board, state: statePane} = this.page;
    const state = this.runner.state?.moving ? undefined : this.runner.state;
    const hasPlace = !!state && (!state.ended || (state.status !== 0 && state.errors !== ''));
    // The interpreter runs the IR as it was lowered.
    if (hasPlace && state.interpreter && stages.passes.at > 0) stages.passes.go(0);
    for (const pane of [stages.passes.code, stages.code.vm]) pane.point(-1);
    editor.point(hasPlace ? state.line : 0);
    if (!state) return;
    const pane = state.machine ? stages.code.vm : stages.passes.code;
    const rowOf = instructionRows(pane.rows);
    statePane.show(state, pane.rows, rowOf);
    if (!hasPlace) return;
    pane.point(state.instruction === null ? -1 : rowOf[state.instruction] ?? -1);
    board.choose(state.line);
  }
}
