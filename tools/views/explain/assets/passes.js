// The IR pane's steps through the passes.

/**
 * @typedef {object} Pass The IR after one pass.
 * @property {string} name
 * @property {string} summary
 * @property {number} instructions
 * @property {number[]} sections Its text, as places in the page's list of sections.
 *
 * @typedef {Pass & {idle: Pass[]}} Version With the passes after it that changed nothing.
 */

class PassStepper {
  /**
   * @param {Pass[]} passes The first is the IR as lowered.
   * @param {Listing[]} sections
   * @param {CodePane} pane
   * @param {() => void} onStep
   */
  constructor(passes, sections, pane, onStep) {
    this.sections = sections;
    this.pane = pane;
    this.onStep = onStep;
    this.at = 0;
    /** @type {Map<number, Row[]>} */
    this.sectionRows = new Map();
    /** @type {Version[]} */
    this.versions = [];
    for (const pass of passes) {
      const last = this.versions.at(-1);
      if (last && this.haveSameText(last, pass)) last.idle.push(pass);
      else this.versions.push({...pass, idle: []});
    }
    this.menu = /** @type {HTMLSelectElement} */ (byId('pass'));
    this.addControls();
  }

  /**
   * @param {Pass} one
   * @param {Pass} other
   */
  haveSameText(one, other) {
    return one.sections.length === other.sections.length && one.sections.every(
        (section, at) => this.sections[section].text === this.sections[other.sections[at]].text);
  }

  addControls() {
    const most = Math.max(1, ...this.versions.map(({instructions}) => instructions));
    this.versions.forEach(({name, instructions}, at) => {
      this.menu.add(new Option(at === 0 ? name : `${at}. after ${name}`));
      const bar = make('div', '');
      bar.style.height = `${100 * instructions / most}%`;
      const column = byId('timeline').appendChild(make('div', '', bar));
      column.title = `${name}: ${counted(instructions, 'instruction')}`;
      column.addEventListener('click', () => this.go(at));
    });
    byId('timeline').hidden = this.versions.length === 1;
    this.menu.addEventListener('change', () => this.go(this.menu.selectedIndex));

    /** @type {[string, string, () => void][]} */
    const controls = [
      ['previous-pass', '[', () => this.go(this.at - 1)],
      ['next-pass', ']', () => this.go(this.at + 1)],
      ['changes', 'c', () => {
        byId('changes').setAttribute('aria-pressed', String(!this.marksChanges));
        this.go(this.at);
      }],
    ];
    for (const [id, key, action] of controls) {
      byId(id).addEventListener('click', action);
      shortcuts.set(key, action);
    }
    describeKeys(['c'], 'Mark what the pass changed, or not');
    describeKeys(['[', ']'], 'The previous or next pass');
  }

  get marksChanges() {
    return byId('changes').getAttribute('aria-pressed') === 'true';
  }

  /**
   * @param {Version} version
   * @returns {Row[]}
   */
  rowsOf(version) {
    return version.sections.flatMap((section) => {
      const rows =
          this.sectionRows.get(section) ?? listingRows(this.sections[section], COLOURINGS.ir);
      this.sectionRows.set(section, rows);
      return rows;
    });
  }

  /** @param {number} wanted */
  go(wanted) {
    this.at = Math.max(0, Math.min(this.versions.length - 1, wanted));
    const version = this.versions[this.at];
    const plain = this.rowsOf(version);
    const marked =
        this.at > 0 ? markChanges(this.rowsOf(this.versions[this.at - 1]), plain) : plain;
    this.describe(version, marked);
    this.pane.show(this.marksChanges ? marked : plain);
    // Stay with the chosen line if it is still here, and otherwise go to the change.
    if (!this.pane.reveal((row) => this.pane.isLit(row))) this.pane.reveal((row) => !!row.mark);
    this.onStep();
  }

  /**
   * @param {Version} version
   * @param {Row[]} rows
   */
  describe({name, summary, instructions, idle}, rows) {
    this.menu.selectedIndex = this.at;
    byId('previous-pass').setAttribute('aria-disabled', String(this.at === 0));
    byId('next-pass').setAttribute('aria-disabled', String(this.at === this.versions.length - 1));
    [...byId('timeline').children].forEach(
        (column, at) => column.classList.toggle('current', at === this.at));
    byId('summary').replaceChildren(make('b', '', this.at > 0 ? `${name}: ` : ''), summary);

    /** @type {(mark: string) => number} */
    const count = (mark) => rows.filter((row) => row.mark === mark).length;
    byId('tally').replaceChildren(counted(instructions, 'instruction'));
    if (this.at > 0) {
      byId('tally').prepend(make('span', 'more', `+${count('added')} `),
                            make('span', 'fewer', `\u2212${count('removed')}`), ' \u00b7 ');
    }

    const [heading, list] = byId('folded').children;
    byId('folded').classList.toggle('none', idle.length === 0);
    heading.textContent = `No change in the next ${idle.length > 1 ? idle.length : 'pass'}`;
    list.replaceChildren(
        ...idle.flatMap((pass) => [make('dt', '', pass.name), make('dd', '', pass.summary)]));
  }
}
