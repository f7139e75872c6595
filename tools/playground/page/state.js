// The pane that shows a paused program: its next instruction, and then its variables and calls, or
// the VM's memory.
import {meaningOf} from '../../views/assets/meanings.js';
import {counted, make, withAttributes} from '../../views/assets/page.js';
import {drawArrows, machineBoxes} from './machine.js';
import {box, valueRow} from './boxes.js';
/** @import {Row} from '../../views/assets/rows.js' */
/** @import {InterpreterState, State, Variable} from './protocol.js' */

const NOTHING_PAUSED = 'Step through the program, or run it to a breakpoint, to see its ' +
    'variables here. On the VM, this shows the stack and the heap.\n\n' +
    'Click a line\'s number to set a breakpoint.';

/**
 * @param {InterpreterState} state
 * @returns {HTMLElement[]}
 */
function interpreterBoxes({depth, calls, globals}) {
  /** @type {(owner: string, variables: Variable[]) => HTMLElement[]} */
  const rows = (owner, variables) =>
    variables.map(({name, value}) => valueRow(`${owner} ${name}`, '', name, value));
  const boxes = calls.map(({name, line, variables}, at) =>
    box(at === 0 ? 'innermost' : '', name, line, rows(`${depth - at} ${name}`, variables)));
  if (depth > calls.length)
    boxes.push(make('p', 'more', counted(depth - calls.length, 'more call')));
  if (globals.length > 0) boxes.push(box('', 'Globals', 0, rows('', globals)));
  return boxes;
}

export class StatePane {
  /** @param {(line: number) => void} onChoose */
  constructor(onChoose) {
    this.next = withAttributes(make('div', ''), {id: 'next'});
    this.memory = make('div', 'memory');
    const scroller = withAttributes(make('div', 'scroller', this.memory),
                                    {'tabindex': 0, 'role': 'group', 'aria-label': 'State'});
    this.element = make('div', 'pane', this.next, scroller);
    /** @type {Map<string, string>} The values at the last pause, by their keys. */
    this.values = new Map();
    this.memory.addEventListener('click', ({target}) => {
      if (target instanceof HTMLElement && target.dataset.line)
        onChoose(Number(target.dataset.line));
    });
    new ResizeObserver(() => drawArrows(this.memory)).observe(this.memory);
    this.clear();
  }

  /** Only the calls have source lines, and they are always in view. */
  light() {}

  clear() {
    this.next.hidden = true;
    this.memory.replaceChildren(make('p', 'notice', NOTHING_PAUSED));
    this.values.clear();
  }

  /**
   * @param {State} state
   * @param {Row[]} rows The listing that is being run.
   * @param {number[]} rowOf The row of each of its instructions.
   */
  show(state, rows, rowOf) {
    const {interpreter, machine, instruction} = state;
    this.showNext(state, instruction === null ? undefined : rows[rowOf[instruction]]);
    if (interpreter) this.memory.replaceChildren(...interpreterBoxes(interpreter));
    if (machine) this.memory.replaceChildren(...machineBoxes(machine, rows, rowOf));
    this.memory.classList.toggle('cells', !!machine);
    this.markChanges();
    drawArrows(this.memory);
  }

  /**
   * @param {State} state
   * @param {Row|undefined} row
   */
  showNext({ended, errors, status, interpreter}, row) {
    this.next.hidden = !row?.form || (ended && !(errors && status));
    if (!row?.form) return;
    const pieces = row.paint().map(([name, text]) => make('span', name, text.replace(/^\s+/, ' ')));
    const meaning = meaningOf(row.form, row.text);
    const operands = interpreter?.operands.join(', ');
    this.next.replaceChildren(
        make('p', '', make('b', '', ended ? 'Failed: ' : 'Next: '), make('code', '', ...pieces)),
        make('p', 'muted', meaning?.text ?? '', ' ',
             operands ? `It is given ${operands}.` : meaning?.detail ?? ''));
  }

  markChanges() {
    const before = this.values;
    this.values = new Map();
    for (const row of this.memory.querySelectorAll('[data-key]')) {
      const [key, value] = [row.getAttribute('data-key') ?? '', row.lastChild?.textContent ?? ''];
      row.classList.toggle('changed', before.size > 0 && before.get(key) !== value);
      this.values.set(key, value);
    }
  }
}
