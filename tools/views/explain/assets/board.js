// The panels of a page, which all follow one source line, and the buttons that open and close them.
// The open ones share the window, so that none is ever cut off.
import {byId, describeKeys, make, shortcuts, withAttributes} from '../../assets/page.js';

/**
 * @typedef {object} Pane What a panel holds.
 * @property {HTMLElement} element
 * @property {(line: number) => void} light Is called only while the panel is open.
 * @property {(line: number) => number} [count] How many of its rows came from that line.
 */

/** In rem. With more panels than fit at this width, they form several rows. */
const NARROWEST_PANEL = 17;
/** A phone shows the source and one other panel. The style sheet has the same width. */
const phone = matchMedia('(max-width: 700px)');

export class Panel {
  /**
   * @param {string} id
   * @param {string} title
   * @param {Pane} pane
   */
  constructor(id, title, pane) {
    this.id = id;
    this.pane = pane;
    /** Says how much the pane holds. */
    this.size = make('span', 'muted');
    this.header = make('header', '', make('h2', '', title), this.size);
    this.card = withAttributes(make('section', 'card', this.header, pane.element),
                               {id, 'hidden': '', 'aria-label': title});
    this.hits = make('span', 'hits');
    this.button = withAttributes(make('button', '', title, this.hits),
                                 {'id': `show-${id}`, 'aria-pressed': false});
    /** Is called when the reader opens it. */
    this.onOpen = () => {};
  }

  get isOpen() {
    return !this.card.hidden;
  }

  set isOpen(isOpen) {
    this.card.hidden = !isOpen;
    this.button.setAttribute('aria-pressed', String(isOpen));
  }

  /** @param {'reached'|'unreached'|'stale'} state Stale content is from before an edit. */
  setState(state) {
    this.card.dataset.state = this.button.dataset.state = state;
  }
}

export class Board {
  /** @param {() => void} onChange Called when another line is chosen, or other panels. */
  constructor(onChange) {
    this.onChange = onChange;
    this.line = 0;
    /** @type {Panel[]} */
    this.panels = [];
    this.status = withAttributes(make('span', ''), {id: 'status', role: 'status'});
    byId('stages').append(this.status);
    shortcuts.set('Escape', () => this.choose(0));
    describeKeys(['1', '9'], 'And those between: show or hide a stage');
    addEventListener('resize', () => this.arrange());
  }

  /**
   * @param {string} id
   * @param {string} title
   * @param {Pane} pane
   * @param {string} [separator] What stands before its button.
   * @returns {Panel}
   */
  add(id, title, pane, separator = '') {
    const panel = new Panel(id, title, pane);
    const key = this.panels.push(panel);
    const toggle = () => this.toggle(panel);
    panel.button.title = key <= 9 ? `Show or hide (${key})` : 'Show or hide';
    panel.button.addEventListener('click', toggle);
    if (key <= 9) shortcuts.set(String(key), toggle);
    if (separator) this.status.before(make('span', 'separator', separator));
    this.status.before(panel.button);
    byId('panes').append(panel.card);
    return panel;
  }

  get openIds() {
    return this.panels.filter(({isOpen}) => isOpen).map(({id}) => id);
  }

  /** @returns {HTMLElement[]} The open cards, and any element that stacks some. */
  get columns() {
    const all = /** @type {HTMLElement[]} */ ([...byId('panes').children]);
    return all.filter((column) => this.panels.some((it) => it.isOpen && column.contains(it.card)));
  }

  get columnsThatFit() {
    const rem = parseFloat(getComputedStyle(document.documentElement).fontSize);
    return Math.max(2, Math.floor(byId('panes').clientWidth / (NARROWEST_PANEL * rem)));
  }

  /** @param {Panel} panel */
  toggle(panel) {
    panel.isOpen = !panel.isOpen;
    if (panel.isOpen) panel.onOpen();
    this.arrange(panel.id);
  }

  /** @param {string[]} ids */
  openOnly(ids) {
    for (const panel of this.panels) panel.isOpen = ids.includes(panel.id);
    this.arrange();
  }

  /**
   * Opens some panels, and closes others if that keeps all in one row.
   * @param {string[]} ids The last is the one that a phone shows.
   */
  bringUp(ids) {
    for (const panel of this.panels) panel.isOpen ||= ids.includes(panel.id);
    const others = this.panels.slice(1).filter(
        ({id, card}) => !ids.includes(id) && card.parentElement === byId('panes'));
    for (const panel of others.reverse()) {
      if (this.columns.length > this.columnsThatFit) panel.isOpen = false;
    }
    this.arrange(ids.at(-1));
  }

  /** @param {string} [wanted] The panel that a phone keeps beside the source. */
  arrange(wanted) {
    if (phone.matches) {
      const open = this.panels.slice(1).filter(({isOpen}) => isOpen);
      const kept = open.find(({id}) => id === wanted) ?? open.at(-1);
      for (const panel of open) panel.isOpen = panel === kept;
      if (wanted) kept?.button.scrollIntoView({block: 'nearest', inline: 'nearest'});
    }
    // The first column has the whole height, and the others fill as few rows as they can.
    const {columns} = this;
    const rows = Math.max(1, Math.ceil((columns.length - 1) / (this.columnsThatFit - 1)));
    const width = Math.ceil((columns.length - 1) / rows);
    const shares = columns.slice(0, width + 1).map(
        (column) => (rows > 1 ? 1 : getComputedStyle(column).getPropertyValue('--share') || 1));
    const {style} = byId('panes');
    style.setProperty('--columns', shares.map((share) => `minmax(0, ${10 * +share}fr)`).join(' '));
    style.setProperty('--rows', String(rows));
    columns.forEach((column, at) => {
      const spare = at > 0 && at === columns.length - 1 ? rows * width - at : 0;
      column.style.setProperty('--down', String(at === 0 ? rows : 1));
      column.style.setProperty('--across', String(1 + Math.min(spare, Math.max(0, width - 1))));
    });
    this.choose(this.line);
  }

  /** @param {number} line 0 for none. */
  choose = (line) => {
    this.line = line;
    for (const {card, hits, pane, isOpen} of this.panels) {
      if (isOpen) pane.light(line);
      const count = line > 0 && card.id !== 'source' ? pane.count?.(line) : 0;
      hits.textContent = String(count);
      hits.hidden = !count;
    }
    this.status.textContent = line > 0 ? `Following line ${line}` : 'Choose a line to follow it';
    this.onChange();
  };
}
