// The page as a whole: it makes the panes, and has the compiler fill them again after each edit.
import {byId, describeKeys, make, pick} from '../../views/assets/page.js';
import {Board} from '../../views/explain/assets/board.js';
import {Stages} from '../../views/explain/assets/stages.js';
import {ConsolePane} from './console.js';
import {Editor} from './editor.js';
import {ProblemList} from './problems.js';
import {Programs} from './programs.js';
import {Settings} from './settings.js';
import {OtherLanguage, OtherLevel} from './sides.js';
import {StatePane} from './state.js';
import {Transport} from './transport.js';
import {messageOf, oneAtATime} from './workers.js';
/** @import {Example} from './programs.js' */
/** @import {Methods, Program} from './protocol.js' */
/** @import {Work} from './work.js' */
/** @import {Compiler, Helper} from './workers.js' */

const ANNOUNCEMENT_SECONDS = 8;

export class Playground {
  /**
   * @param {Record<'checker'|'compiler'|'runner', Compiler> & {graphviz: Helper}} workers
   *     The checker serves the editor, which so never waits for the later stages.
   * @param {Methods['catalogue'][1]} catalogue
   * @param {Example[]} examples
   */
  constructor({checker, compiler, runner, graphviz}, {languages, targets, cpus}, examples) {
    this.checker = checker;
    this.compiler = compiler;
    this.languages = languages;
    this.language = languages[0];
    this.file = '';
    /** Counts the changes, so that an answer about an older text is known. */
    this.version = 0;
    /** @type {number|undefined} For a program that is not shown yet, the pass to show. */
    this.firstPass = undefined;
    this.recheck = oneAtATime(() => this.check());
    this.recompile = oneAtATime(() => this.compile());
    this.checked = Promise.resolve();
    /** @type {Promise<unknown>} Every pane shows the latest text. */
    this.settled = this.checked;

    this.board = new Board(() => this.programs.rememberView());
    this.editor = new Editor(checker, {
      onEdit: () => this.onChange(true),
      onChoose: this.board.choose,
      onBreakpoints: () => this.programs.remember(),
      whenChecked: () => this.checked,
    });
    this.problems = new ProblemList(this.editor);
    this.source = this.board.add('source', 'Source', this.editor);
    this.source.card.append(this.problems.element);
    this.stages = new Stages(this.board, (dot) => graphviz.send(dot));
    this.otherLevel = new OtherLevel(this);
    this.otherLanguage = new OtherLanguage(this, targets);
    this.console = new ConsolePane();
    this.state = new StatePane(this.board.choose);
    this.addRunningPanels();

    this.settings = new Settings(cpus, () => this.onChange(false));
    this.transport = new Transport(this, runner);
    this.programs = new Programs(this, examples);
    describeKeys(['Esc', 'Tab'], 'One after the other: leave the editor, where Tab indents');
    describeKeys(['Ctrl Space'], 'In the editor, list the names that fit');
    byId('more').addEventListener('click', () => {
      byId('more').setAttribute('aria-expanded', String(byId('top').classList.toggle('expanded')));
    });
  }

  addRunningPanels() {
    const consolePanel = this.board.add('console', 'Console', this.console, '\u00b7');
    consolePanel.header.hidden = true;
    byId('panes').prepend(make('div', 'workbench', this.source.card, consolePanel.card));
    this.board.add('state', 'State', this.state);
    this.console.input.addEventListener('input', () => {
      this.transport.reset('');
      this.programs.remember(true);
    });
    byId('panes').addEventListener('change', () => this.programs.remember());
  }

  /** @returns {Program} */
  get program() {
    const {level, cpu, dialect, strict, check} = this.settings.values;
    const {file, language, editor} = this;
    return {file, language: language.name, text: editor.text, level, cpu, dialect, strict, check};
  }

  /** @returns {Work} */
  get work() {
    return {
      ...this.program,
      ...this.settings.values,
      input: this.console.input.value,
      breakpoints: this.editor.breakpoints,
      panes: this.board.openIds.join(),
      line: this.board.line,
      pass: this.firstPass ?? this.stages.passes.at,
      otherOutput: this.otherLevel.output.value,
      otherLevel: this.otherLevel.level.value,
      otherLanguage: this.otherLanguage.language.value,
    };
  }

  /** @param {Work} work */
  load(work) {
    const wasVmCode = this.language.form === 'vm';
    const isFirst = this.file === '';
    this.language = this.languages.find(({name}) => name === work.language) ?? this.languages[0];
    this.file = work.file.slice(0, 200) || `program${this.language.extensions[0]}`;
    this.firstPass = work.pass;
    this.editor.language = this.language;
    this.editor.load(work.text, work.breakpoints);
    this.problems.show([]);
    this.settings.values = work;
    this.console.input.value = work.input;
    this.console.show({});
    pick(this.otherLevel.output, work.otherOutput);
    pick(this.otherLevel.level, work.otherLevel);
    pick(this.otherLanguage.language, work.otherLanguage);
    this.source.header.children[0].textContent = this.file;
    document.title = `${this.file} \u00b7 polyc playground`;

    // VM code has no IR and no x86, so other panes take their places.
    const isVmCode = this.language.form === 'vm';
    document.body.classList.toggle('vm-code', isVmCode);
    const swap = !isFirst && isVmCode !== wasVmCode && work.panes === this.board.openIds.join();
    const panes = !swap ? work.panes : isVmCode ? 'source,graph,console' : 'source,ir,x64,console';
    this.board.line = work.line;
    this.board.openOnly(panes.split(','));
    this.onChange(false);
  }

  /** @param {boolean} isEdit Or else a setting has changed. */
  onChange(isEdit) {
    ++this.version;
    this.transport.reset('');
    this.checked = this.recheck();
    this.settled = Promise.all([this.checked, this.recompile()]);
    this.programs.remember(isEdit);
  }

  async check() {
    const {program, version} = this;
    try {
      const checked = await this.checker.ask('check', {program});
      if (version !== this.version) return;
      this.editor.decorate(checked);
      this.source.size.textContent = this.problems.show(checked.problems);
    } catch (error) {
      if (version === this.version) this.showFailure(error);
    }
  }

  /** @param {unknown} error */
  showFailure(error) {
    this.source.size.textContent = '';
    this.problems.showFailure(messageOf(error));
  }

  async compile() {
    const {program, version} = this;
    try {
      const explanation = await this.compiler.ask('explain', {program});
      if (version !== this.version) return;
      const pass = this.firstPass;
      this.firstPass = undefined;
      this.stages.show(explanation, pass === undefined);
      if (pass !== undefined) this.stages.passes.go(pass);
      if (this.transport.runner.state) this.transport.point();
    } catch (error) {
      await this.checked;
      if (version !== this.version) return;
      this.showFailure(error);
      this.stages.showNotice('The compiler could not finish.');
    }
    await Promise.all([this.otherLevel.refresh(), this.otherLanguage.refresh()]);
  }

  /** @param {string} message Is shown over the page for a while. */
  announce(message) {
    const banner = byId('announcement');
    banner.textContent = message;
    clearTimeout(this.announcementTimer);
    this.announcementTimer =
        setTimeout(() => banner.replaceChildren(), 1000 * ANNOUNCEMENT_SECONDS);
  }
}
