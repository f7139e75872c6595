// The page of `polyc compare`: a column for each program, and a chart for each figure.
import {learnVmInstructions} from '../../assets/meanings.js';
import {byId, counted, describeKeys, make, pageData, setUpPage, shortcuts}
  from '../../assets/page.js';
import {CodePane, diagnosticList} from '../../assets/pane.js';
import {listingRows, sourceRows} from '../../assets/rows.js';
/** @import {VmHelp} from '../../assets/meanings.js' */
/** @import {Form, Listing, Source} from '../../assets/rows.js' */

/**
 * @typedef {'lowered'|'optimised'|'i386'|'x64'|'vm'} Output
 * @typedef {Record<Output, Listing|null> & {source: Source, output: string}} Texts
 * @typedef {Record<string, string|number|null>} Figures One program of `compare --json`.
 *
 * @typedef {object} Comparison
 * @property {Figures[]} programs
 * @property {Texts[]} texts
 * @property {boolean|null} outputs_agree
 * @property {string} verdict
 * @property {string[]} remarks
 * @property {string} options
 * @property {VmHelp} vmHelp
 */

/** @type {[Output, string, Form][]} */
const FORMS = [
  ['lowered', 'IR as lowered', 'ir'],
  ['optimised', 'IR optimised', 'ir'],
  ['i386', 'i386', 'x86'],
  ['x64', 'x86-64', 'x86'],
  ['vm', 'VM', 'vm'],
];

/** The figure's key, the chart's title, and the scale that it shares. */
const CHARTS = [
  ['lines', 'Lines', 'lines'],
  ['tokens', 'Tokens', 'tokens'],
  ['ir_lowered', 'IR instructions, as lowered', 'size'],
  ['ir_optimised', 'IR instructions, optimised', 'size'],
  ['x86', 'i386 instructions', 'size'],
  ['x86_64', 'x86-64 instructions', 'size'],
  ['vm', 'VM instructions', 'size'],
  ['executed_ir_lowered', 'Executed: IR as lowered', 'work'],
  ['executed_ir_optimised', 'Executed: IR optimised', 'work'],
  ['executed_vm', 'Executed: VM', 'work'],
];

/** @param {number} at */
export function seriesClass(at) {
  return `series-${at % 6}`;
}

class ProgramColumn {
  /**
   * @param {Texts} texts
   * @param {Figures} figures
   * @param {number} at
   */
  constructor(texts, figures, at) {
    this.texts = texts;
    const {file, language} = texts.source;
    const choose = (/** @type {number} */ line) => this.choose(line);
    this.source = new CodePane(`Source of ${file}`, choose);
    this.code = new CodePane(`Code for ${file}`, choose);
    this.codeHeading = make('h4', '');

    const name = make('h3', '', language, ' ', make('span', 'muted', file.replace(/.*\//, '')));
    name.title = file;
    const output = make('pre', '', texts.output);
    output.tabIndex = 0;
    const ending =
        figures.ending === 'ended' ? '' : String(figures.ending).replace(/-(?=\w+$)/, ' ');
    byId('programs').append(make('article', `card program ${seriesClass(at)}`,
        make('header', '', name),
        make('div', 'part', this.source.element, diagnosticList(texts.source, choose)),
        make('div', 'part', this.codeHeading, this.code.element),
        make('h4', '', `Output ${figures.output_group ?? ''} `, make('span', 'muted', ending)),
        output));
    this.source.show(sourceRows(texts.source));
  }

  /** @param {number} line */
  choose(line) {
    this.source.light(line);
    this.code.light(line);
  }

  /** @param {[Output, string, Form]} form */
  show([output, title, form]) {
    const listing = this.texts[output];
    const size = listing ? counted(listing.instructions, 'instruction') : 'not reached';
    this.codeHeading.replaceChildren(`${title} `, make('span', 'muted', size));
    this.code.show(listing ? listingRows(listing, form) : []);
    this.code.light(this.source.line);
  }
}

/** @param {Comparison} data */
function showPrograms({programs, texts}) {
  const columns = texts.map((each, at) => new ProgramColumn(each, programs[at], at));
  const buttons = FORMS.map(([, title]) => byId('forms').appendChild(make('button', '', title)));
  let current = 0;
  const go = (/** @type {number} */ wanted) => {
    current = Math.max(0, Math.min(FORMS.length - 1, wanted));
    buttons.forEach((button, at) => button.setAttribute('aria-pressed', String(at === current)));
    for (const column of columns) column.show(FORMS[current]);
  };
  buttons.forEach((button, at) => button.addEventListener('click', () => go(at)));
  shortcuts.set('[', () => go(current - 1));
  shortcuts.set(']', () => go(current + 1));
  shortcuts.set('Escape', () => columns.forEach((column) => column.choose(0)));
  const widen = () => {
    byId('wide').setAttribute('aria-pressed', String(byId('programs').classList.toggle('wide')));
  };
  byId('wide').addEventListener('click', widen);
  shortcuts.set('w', widen);
  describeKeys(['w'], 'Wider or narrower columns');
  describeKeys(['[', ']'], 'The previous or next form of the code');
  go(0);
}

/**
 * @param {Texts[]} texts
 * @returns {string[]} The shortest kind of name that tells the programs apart.
 */
function shortNames(texts) {
  const files = texts.map(({source}) => source.file);
  const kinds =
      [texts.map(({source}) => source.language), files.map((file) => file.replace(/.*\//, ''))];
  return kinds.find((names) => new Set(names).size === names.length) ?? files;
}

/** @param {Comparison} data */
function showCharts({programs, texts}) {
  const names = shortNames(texts);
  for (const [key, title, scale] of CHARTS) {
    const sharing = CHARTS.filter((chart) => chart[2] === scale);
    const most =
        Math.max(1, ...sharing.flatMap(([other]) => programs.map((each) => Number(each[other]))));
    const rows = programs.map((program, at) => {
      const bar = make('div', '');
      bar.style.width = `${100 * Number(program[key]) / most}%`;
      const name = make('th', '', names[at]);
      name.title = String(program.file);
      return make('tr', seriesClass(at), name, make('td', 'track', bar),
                  make('td', 'figure', program[key]?.toLocaleString('en') ?? '\u2013'));
    });
    byId('charts').append(
        make('div', 'card chart', make('table', '', make('caption', '', title), ...rows)));
  }
}

/** @param {Comparison} data */
function showComparison(data) {
  setUpPage();
  learnVmInstructions(data.vmHelp);
  byId('heading').textContent = `${counted(data.programs.length, 'program')} compared`;
  byId('facts').textContent = data.options;
  if (data.outputs_agree !== null)
    byId('verdict').className = data.outputs_agree ? 'agree' : 'differ';
  byId('verdict').append(
      make('b', '', data.verdict), ...data.remarks.map((remark) => make('p', '', remark)));
  showPrograms(data);
  showCharts(data);
}

showComparison(/** @type {Comparison} */ (pageData()));
