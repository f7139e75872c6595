// A scrolling pane of rows, each tied to a source line.

const SIGNS = {added: '+', removed: '\u2212', faulty: '!'};
/** A short listing is drawn whole; of a long one, only the rows in view and a few around them. */
const MOST_DRAWN_WHOLE = 200;
const ROWS_AROUND = 40;

class CodePane {
  /**
   * @param {string} label For screen readers.
   * @param {(line: number) => void} onChoose Called when the reader picks a row.
   */
  constructor(label, onChoose) {
    this.onChoose = onChoose;
    /** @type {Row[]} */
    this.rows = [];
    this.line = 0;
    this.cursor = -1;
    /** The rows that are drawn. */
    this.first = 0;
    this.last = 0;

    this.list = make('div', 'rows');
    this.element = make('div', 'code', this.list);
    this.element.id = `code-${CodePane.count++}`;
    this.element.tabIndex = 0;
    this.element.setAttribute('role', 'listbox');
    this.element.setAttribute('aria-label', label);
    this.element.addEventListener('scroll', () => this.drawIfNeeded());
    this.element.addEventListener('keydown', (event) => this.onKey(event));
    this.element.addEventListener('click', (event) => {
      const row = /** @type {Element} */ (event.target).closest('.row');
      if (row) this.moveTo(this.first + [...this.list.children].indexOf(row));
    });
    addEventListener('resize', () => this.drawIfNeeded());
  }

  static count = 0;

  get rowHeight() {
    return parseFloat(getComputedStyle(this.element).lineHeight) || 20;
  }

  /** @returns {[number, number]} The first row in view, and how many fit. */
  get view() {
    const {scrollTop, clientHeight} = this.element;
    return [Math.ceil(scrollTop / this.rowHeight), Math.floor(clientHeight / this.rowHeight)];
  }

  /** @param {Row[]} rows */
  show(rows) {
    this.rows = rows;
    this.cursor = -1;
    const lastLine = rows.reduce((most, row) => Math.max(most, row.line), 0);
    this.list.style.setProperty('--digits', String(String(lastLine).length));
    this.list.style.height = `calc(${rows.length} * var(--row))`;
    this.list.style.paddingTop = '0';
    this.list.replaceChildren();
    this.first = this.last = 0;
    this.draw();
  }

  /** @param {string} message Stands in place of the rows. */
  showNotice(message) {
    this.show([]);
    this.list.style.height = '';
    this.element.replaceChildren(make('p', 'notice', message));
    this.element.setAttribute('role', 'note');
  }

  drawIfNeeded() {
    const [top, count] = this.view;
    const bottom = Math.min(this.rows.length, top + count + 1);
    if (Math.max(0, top - 1) < this.first || bottom > this.last) this.draw();
  }

  draw() {
    if (this.element.closest('[hidden]')) return;
    const [top, count] = this.view;
    const around = this.rows.length > MOST_DRAWN_WHOLE ? ROWS_AROUND : MOST_DRAWN_WHOLE;
    this.first = Math.max(0, top - around);
    this.last = Math.min(this.rows.length, top + count + around);
    this.list.style.paddingTop = `calc(${this.first} * var(--row))`;
    this.list.replaceChildren(
        ...this.rows.slice(this.first, this.last).map((row, at) => this.drawRow(row, at)));
    this.markRows();
  }

  /**
   * @param {Row} row
   * @param {number} at Among those drawn.
   * @returns {HTMLElement}
   */
  drawRow(row, at) {
    const pieces = row.text.length > LONGEST_COLOURED ? [['', row.text]] : row.paint();
    const text = pieces.filter(([, part]) => part).map(([className, part]) => {
      const oneLine = part.replaceAll('\n', '\\n');
      return className ? make('span', className, oneLine) : oneLine;
    });
    const repeats = row.line === this.rows[this.first + at - 1]?.line;
    const element = make('div', `row ${row.mark ?? ''}`,
        make('span', 'gutter', row.line && !repeats ? String(row.line) : ''),
        make('span', 'sign', row.mark ? SIGNS[row.mark] : ''), make('span', 'text', ...text));
    element.id = `${this.element.id}-${this.first + at}`;
    element.setAttribute('role', 'option');
    if (row.line) element.dataset.line = String(row.line);
    return element;
  }

  markRows() {
    [...this.list.children].forEach((element, at) => {
      const isLit = this.isLit(this.rows[this.first + at]);
      element.classList.toggle('lit', isLit);
      element.classList.toggle('cursor', this.first + at === this.cursor);
      element.setAttribute('aria-selected', String(isLit));
    });
    this.element.setAttribute('aria-activedescendant', `${this.element.id}-${this.cursor}`);
  }

  /** @param {Row|undefined} row */
  isLit(row) {
    return this.line > 0 && row?.line === this.line;
  }

  /**
   * Lights the rows from a source line, and brings one into view.
   * @param {number} line 0 for none.
   */
  light(line) {
    this.line = line;
    if (!this.isLit(this.rows[this.cursor])) this.reveal((row) => this.isLit(row));
    this.markRows();
  }

  /**
   * Puts the cursor on a wanted row: one in view if there is any, or else the first.
   * @param {(row: Row) => boolean} isWanted
   * @returns {boolean} Whether there is one.
   */
  reveal(isWanted) {
    const [top, count] = this.view;
    const inView = this.rows.slice(top, top + count - 1).findIndex(isWanted);
    const found = inView >= 0 ? top + inView : this.rows.findIndex(isWanted);
    if (found < 0) return false;
    this.cursor = found;
    if (inView < 0) this.scrollTo(found - Math.floor(count / 4));
    return true;
  }

  /** @param {number} top The row to have first in view. */
  scrollTo(top) {
    this.element.scrollTop = top * this.rowHeight;
    this.drawIfNeeded();
  }

  /** @param {number} index */
  moveTo(index) {
    if (this.rows.length === 0) return;
    this.cursor = Math.max(0, Math.min(this.rows.length - 1, index));
    const [top, count] = this.view;
    if (this.cursor < top) this.scrollTo(this.cursor);
    if (this.cursor >= top + count) this.scrollTo(this.cursor - count + 1);
    this.onChoose(this.rows[this.cursor].line);
  }

  /**
   * @param {1|-1} direction
   * @returns {number} Where the next run of lit rows starts, going round; or else the cursor.
   */
  nextLit(direction) {
    const size = this.rows.length;
    for (let step = 1; step <= size; ++step) {
      const at = (this.cursor + direction * step + 2 * size) % size;
      if (this.isLit(this.rows[at]) && !this.isLit(this.rows[at - 1])) return at;
    }
    return this.cursor;
  }

  /** @param {KeyboardEvent} event */
  onKey(event) {
    const [, page] = this.view;
    /** @type {Record<string, () => number>} */
    const targets = {
      ArrowDown: () => this.cursor + 1,
      ArrowUp: () => this.cursor - 1,
      PageDown: () => this.cursor + page,
      PageUp: () => this.cursor - page,
      Home: () => 0,
      End: () => this.rows.length - 1,
      n: () => this.nextLit(1),
      p: () => this.nextLit(-1),
    };
    if (!(event.key in targets) || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    this.moveTo(targets[event.key]());
  }
}

/**
 * @param {Source} source
 * @param {(line: number) => void} onChoose
 * @returns {HTMLElement} The compiler's messages, each of which leads to its line.
 */
function diagnosticList(source, onChoose) {
  const list = make('div', 'diagnostics');
  for (const {severity, line, text} of source.diagnostics) {
    const button = list.appendChild(make('button', severity, text.trimEnd()));
    button.addEventListener('click', () => onChoose(line));
  }
  list.hidden = source.diagnostics.length === 0;
  return list;
}
