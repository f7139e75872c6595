// A scrolling pane of rows, each tied to a source line.
import {Caption, meaningOf} from './meanings.js';
import {make, withAttributes} from './page.js';
import {LONGEST_COLOURED} from './rows.js';
/** @import {Row, Source} from './rows.js' */

const SIGNS = {added: '+', removed: '\u2212', faulty: '!'};
/** A short listing is drawn whole; of a long one, only the rows in view and a few around them. */
const MOST_DRAWN_WHOLE = 200;
const ROWS_AROUND = 15;

export class CodePane {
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
    /** The row that a stepped program runs next. */
    this.next = -1;
    /** The rows that are drawn. */
    this.first = 0;
    this.last = 0;
    /** @type {string[]} For each of them, all that decides how it looks. */
    this.looks = [];

    this.list = make('div', 'rows');
    this.code = withAttributes(make('div', 'code', this.list), {
      'id': `code-${CodePane.count++}`, 'tabindex': 0, 'role': 'listbox', 'aria-label': label,
    });
    this.caption = new Caption();
    this.element = make('div', 'pane', this.code, this.caption.element);
    this.code.addEventListener('scroll', () => this.drawIfNeeded());
    this.code.addEventListener('keydown', (event) => this.onKey(event));
    this.code.addEventListener('click', (event) => {
      if (this.indexOf(event) >= 0) this.moveTo(this.indexOf(event));
    });
    this.code.addEventListener('mousemove', (event) => this.explain(this.indexOf(event)));
    this.code.addEventListener('mouseleave', () => this.explain(-1));
    this.code.addEventListener('blur', () => this.explain(-1));
    new ResizeObserver(() => this.drawIfNeeded()).observe(this.element);
  }

  static count = 0;

  get rowHeight() {
    return parseFloat(getComputedStyle(this.code).lineHeight) || 20;
  }

  /** @returns {[number, number]} The first row in view, and how many fit. */
  get view() {
    const {scrollTop, clientHeight} = this.code;
    return [Math.ceil(scrollTop / this.rowHeight), Math.floor(clientHeight / this.rowHeight)];
  }

  /**
   * @param {Event} event
   * @returns {number} The row that it happened in, or -1.
   */
  indexOf(event) {
    const row = /** @type {Element} */ (event.target).closest('.row');
    return row ? this.first + [...this.list.children].indexOf(row) : -1;
  }

  /** @param {number} index The row whose instruction to explain, or -1. */
  explain(index) {
    const row = this.rows[index];
    this.caption.show(row?.form && meaningOf(row.form, row.text),
                      this.list.children[index - this.first]);
  }

  /** @param {Row[]} rows */
  show(rows) {
    const view = this.element.closest('[hidden]') ? undefined : this.view;
    if (!this.list.parentNode) this.code.replaceChildren(this.list);
    this.code.setAttribute('role', 'listbox');
    this.rows = rows;
    this.cursor = this.next = -1;
    this.list.dataset.form = rows[0]?.form ?? '';
    this.explain(-1);
    const lastLine = rows.reduce((most, row) => Math.max(most, row.line), 0);
    this.list.style.setProperty('--digits', String(String(lastLine).length));
    this.list.style.height = `calc(${rows.length} * var(--row))`;
    this.draw(view);
  }

  /** @param {string} message Stands in place of the rows. */
  showNotice(message) {
    this.show([]);
    this.code.replaceChildren(make('p', 'notice', message));
    this.code.setAttribute('role', 'note');
  }

  drawIfNeeded() {
    if (this.element.closest('[hidden]')) return;
    const [top, count] = this.view;
    const bottom = Math.min(this.rows.length, top + count + 1);
    if (Math.max(0, top - 1) < this.first || bottom > this.last) this.draw([top, count]);
  }

  /** @param {[number, number]|undefined} view Nothing if the pane is hidden. */
  draw(view) {
    const [wanted, count] = view ?? [0, 0];
    const top = Math.max(0, Math.min(wanted, this.rows.length - count));
    const around = this.rows.length > MOST_DRAWN_WHOLE ? ROWS_AROUND : MOST_DRAWN_WHOLE;
    this.first = view ? Math.max(0, top - around) : 0;
    this.last = view ? Math.min(this.rows.length, top + count + around) : 0;
    this.list.style.paddingTop = `calc(${this.first} * var(--row))`;
    // Most edits leave most rows as they were, and those need not be laid out again.
    const old = [...this.list.children];
    this.looks = this.rows.slice(this.first, this.last).map((row, at) => {
      const index = this.first + at;
      const pieces = row.text.length > LONGEST_COLOURED ? [['', row.text]] : row.paint();
      const look = [index, row.line, this.rows[index - 1]?.line, row.mark, pieces].join();
      if (!old[at]) this.list.append(this.drawRow(row, at, pieces));
      else if (look !== this.looks[at]) old[at].replaceWith(this.drawRow(row, at, pieces));
      return look;
    });
    for (const spare of old.slice(this.looks.length)) spare.remove();
    this.markRows();
  }

  /**
   * @param {Row} row
   * @param {number} at Among those drawn.
   * @param {string[][]} pieces
   * @returns {HTMLElement}
   */
  drawRow(row, at, pieces) {
    const text = pieces.filter(([, part]) => part).map(([className, part]) => {
      const oneLine = part.replaceAll('\n', '\\n');
      return className ? make('span', className, oneLine) : oneLine;
    });
    const repeats = row.line === this.rows[this.first + at - 1]?.line;
    const element = make('div', `row ${row.mark ?? ''}`,
        make('span', 'gutter', row.line && !repeats ? String(row.line) : ''),
        make('span', 'sign', row.mark ? SIGNS[row.mark] : ''), make('span', 'text', ...text));
    element.id = `${this.code.id}-${this.first + at}`;
    element.setAttribute('role', 'option');
    if (row.line) element.dataset.line = String(row.line);
    return element;
  }

  markRows() {
    [...this.list.children].forEach((element, at) => {
      const isLit = this.isLit(this.rows[this.first + at]);
      element.classList.toggle('lit', isLit);
      element.classList.toggle('cursor', this.first + at === this.cursor);
      element.classList.toggle('next', this.first + at === this.next);
      if (element.ariaSelected !== String(isLit)) element.ariaSelected = String(isLit);
    });
    this.code.setAttribute('aria-activedescendant', `${this.code.id}-${this.cursor}`);
  }

  /** @param {Row|undefined} row */
  isLit(row) {
    return this.line > 0 && row?.line === this.line;
  }

  /**
   * @param {number} line
   * @returns {number} How many rows came from it.
   */
  count(line) {
    return this.rows.filter((row) => row.line === line && row.mark !== 'removed').length;
  }

  /** @param {number} index The row to mark as the next to run, or -1. */
  point(index) {
    this.next = index;
    const [top, count] = this.view;
    if (index >= 0) this.cursor = index;
    if (index >= 0 && (index < top || index >= top + count - 1))
      this.scrollTo(index - Math.floor(count / 3));
    this.markRows();
  }

  /**
   * Lights the rows from a source line, and brings one into view.
   * @param {number} line 0 for none.
   */
  light(line) {
    this.line = line;
    this.drawIfNeeded();
    if (!this.isLit(this.rows[this.cursor])) this.reveal((row) => this.isLit(row));
    this.markRows();
  }

  /**
   * Puts the cursor on a wanted row: one well in view if there is any, or else the first.
   * @param {(row: Row) => boolean} isWanted
   * @returns {boolean} Whether there is one.
   */
  reveal(isWanted) {
    const [top, count] = this.view;
    const inView = this.rows.slice(top, top + Math.ceil(0.8 * count)).findIndex(isWanted);
    const found = inView >= 0 ? top + inView : this.rows.findIndex(isWanted);
    if (found < 0) return false;
    this.cursor = found;
    if (inView < 0) this.scrollTo(found - Math.floor(count / 4));
    return true;
  }

  /** @param {number} top The row to have first in view. */
  scrollTo(top) {
    this.code.scrollTop = top * this.rowHeight;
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
    this.explain(this.cursor);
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
export function diagnosticList(source, onChoose) {
  const list = make('div', 'diagnostics');
  for (const {severity, line, text} of source.diagnostics) {
    const button = list.appendChild(make('button', severity, text.trimEnd()));
    button.addEventListener('click', () => onChoose(line));
  }
  list.hidden = source.diagnostics.length === 0;
  return list;
}
