// The IR's pane, which steps through the passes.
import {counted, describeKeys, fillMenu, make, makeButton, makeMenu, shortcuts, withAttributes}
  from '../../assets/page.js';
import {CodePane} from '../../assets/pane.js';
import {listingRows} from '../../assets/rows.js';
import {markChanges} from './difference.js';
/** @import {Listing, Row} from '../../assets/rows.js' */

/**
 * @typedef {object} Pass The IR after one pass.
 * @property {string} name
 * @property {string} summary
 * @property {number} instructions
 * @property {number[]} sections Its text, as places in the page's list of sections.
 *
 * @typedef {Pass & {number: number, idle: Pass[]}} Version
 *     With its place among all the passes, and those after it that changed nothing.
 */

export class PassPane {
  /**
   * @param {(line: number) => void} onChoose
   * @param {() => void} onStep
   */
  constructor(onChoose, onStep) {
    this.onStep = onStep;
    this.code = new CodePane('IR', onChoose);
    /** @type {Listing[]} */
    this.sections = [];
    /** @type {Map<number, Row[]>} */
    this.sectionRows = new Map();
    /** @type {Version[]} */
    this.versions = [];
    this.at = 0;
    /** The number of the pass to stay with when the program changes. Infinity is the last. */
    this.followed = 0;
    this.marksChanges = true;

    this.timeline = withAttributes(make('div', ''), {'id': 'timeline', 'aria-hidden': true});
    this.summary = withAttributes(make('p', ''), {'id': 'summary', 'aria-live': 'polite'});
    this.tally = withAttributes(make('p', ''), {id: 'tally'});
    this.folded = withAttributes(make('details', '', make('summary', ''), make('dl', '')),
                                 {id: 'folded'});
    const about = make('div', '', this.timeline, this.summary, this.tally, this.folded);
    about.id = 'about-pass';
    this.element = make('div', 'pane', about, this.code.element);

    this.menu = makeMenu('pass', 'Pass', () => this.go(this.menu.selectedIndex));
    this.previous = this.control('previous-pass', '\u2190', 'Previous pass', '[',
                                 () => this.go(this.at - 1));
    this.next = this.control('next-pass', '\u2192', 'Next pass', ']', () => this.go(this.at + 1));
    this.changes = this.control('changes', 'Changes', 'Mark what the pass changed', 'c', () => {
      this.marksChanges = !this.marksChanges;
      this.go(this.at);
    });
    /** For the panel's header. */
    this.controls = [this.previous, this.menu, this.next, make('span', 'spacer'), this.changes];
    describeKeys(['[', ']'], 'The previous or next pass');
    describeKeys(['c'], 'Mark what the pass changed, or not');
  }

  /**
   * @param {string} id
   * @param {string} text
   * @param {string} title
   * @param {string} key
   * @param {() => void} action
   */
  control(id, text, title, key, action) {
    shortcuts.set(key, action);
    return makeButton(id, text, `${title} (${key})`, action);
  }

  /** @param {number} line */
  light(line) {
    this.code.light(line);
  }

  /** @param {number} line */
  count(line) {
    return this.code.count(line);
  }

  /** @param {string} message */
  showNotice(message) {
    this.versions = [];
    this.code.showNotice(message);
  }

  /**
   * @param {Pass[]} passes The first is the IR as lowered.
   * @param {Listing[]} sections
   */
  show(passes, sections) {
    this.sections = sections;
    this.sectionRows.clear();
    this.versions = [];
    passes.forEach((pass, number) => {
      const last = this.versions.at(-1);
      if (last && this.haveSameText(last, pass)) last.idle.push(pass);
      else this.versions.push({...pass, number, idle: []});
    });
    this.listVersions();
    this.display(this.versions.findLastIndex(({number}) => number <= this.followed));
  }

  /**
   * @param {Pass} one
   * @param {Pass} other
   */
  haveSameText(one, other) {
    return one.sections.length === other.sections.length && one.sections.every(
        (section, at) => this.sections[section].text === this.sections[other.sections[at]].text);
  }

  listVersions() {
    const {versions} = this;
    fillMenu(this.menu, versions.map(({name}, at) => [at === 0 ? name : `${at}. after ${name}`]));
    const most = Math.max(1, ...versions.map(({instructions}) => instructions));
    this.timeline.replaceChildren(...versions.map(({name, instructions}, at) => {
      const bar = make('div', '');
      bar.style.height = `${100 * instructions / most}%`;
      const column = make('div', '', bar);
      column.title = `${name}: ${counted(instructions, 'instruction')}`;
      column.addEventListener('click', () => this.go(at));
      return column;
    }));
    this.timeline.hidden = versions.length === 1;
  }

  /**
   * @param {Version} version
   * @returns {Row[]}
   */
  rowsOf(version) {
    return version.sections.flatMap((section) => {
      const rows = this.sectionRows.get(section) ?? listingRows(this.sections[section], 'ir');
      this.sectionRows.set(section, rows);
      return rows;
    });
  }

  /** @param {number} wanted */
  go(wanted) {
    const last = this.versions.length - 1;
    if (last < 0) return;
    this.display(Math.max(0, Math.min(last, wanted)));
    this.followed = this.at > 0 && this.at === last ? Infinity : this.versions[this.at].number;
    // Stay with the chosen line if it is still here, and otherwise go to the change.
    if (!this.code.reveal((row) => this.code.isLit(row))) this.code.reveal((row) => !!row.mark);
    this.onStep();
  }

  /** @param {number} at */
  display(at) {
    this.at = at;
    const plain = this.rowsOf(this.versions[at]);
    const marked = at > 0 ? markChanges(this.rowsOf(this.versions[at - 1]), plain) : plain;
    this.describe(this.versions[at], marked);
    this.code.show(this.marksChanges ? marked : plain);
  }

  /**
   * @param {Version} version
   * @param {Row[]} rows
   */
  describe({name, summary, instructions, idle}, rows) {
    this.menu.selectedIndex = this.at;
    this.previous.setAttribute('aria-disabled', String(this.at === 0));
    this.next.setAttribute('aria-disabled', String(this.at === this.versions.length - 1));
    this.changes.setAttribute('aria-pressed', String(this.marksChanges));
    [...this.timeline.children].forEach(
        (column, at) => column.classList.toggle('current', at === this.at));
    this.summary.replaceChildren(make('b', '', this.at > 0 ? `${name}: ` : ''), summary);

    /** @type {(mark: string) => number} */
    const count = (mark) => rows.filter((row) => row.mark === mark).length;
    this.tally.replaceChildren(counted(instructions, 'instruction'));
    if (this.at > 0) {
      this.tally.prepend(make('span', 'more', `+${count('added')} `),
                         make('span', 'fewer', `\u2212${count('removed')}`), ' \u00b7 ');
    }

    const [heading, list] = this.folded.children;
    this.folded.classList.toggle('none', idle.length === 0);
    heading.textContent = `${idle.length} more, no change`;
    heading.setAttribute('title', 'The next passes, which changed nothing');
    list.replaceChildren(
        ...idle.flatMap((pass) => [make('dt', '', pass.name), make('dd', '', pass.summary)]));
  }
}
