// The pane that shows one function's control-flow graph, as Graphviz drew it.
import {Caption, meaningOf} from '../../assets/meanings.js';
import {fillMenu, make, makeButton, makeMenu, makeShape, withAttributes}
  from '../../assets/page.js';

/**
 * @typedef {object} Picture It has one of `svg`, `dot` and `whyNot`.
 * @property {string} name
 * @property {number[][]} lines The source line of each row of each block.
 * @property {string} [svg]
 * @property {string} [dot] The graph, in Graphviz's language.
 * @property {string} [whyNot]
 */

/** How many of Graphviz's points make one rem. */
const POINTS_PER_REM = 14;

export class GraphPane {
  /**
   * @param {(line: number) => void} onChoose
   * @param {(dot: string) => Promise<string>} [layOut] Makes the SVG of a picture that has none.
   */
  constructor(onChoose, layOut) {
    /** @type {Record<string, Picture[]>} For each version of the code. */
    this.graphs = {};
    this.onChoose = onChoose;
    this.layOut = layOut;
    this.line = 0;
    /** @type {SVGTextElement[]} The rows that have a source line. */
    this.rows = [];
    this.cursor = -1;
    /** @type {Picture|undefined} A large one is slow to lay out, so none is until `light`. */
    this.drawn = undefined;

    this.picture = withAttributes(make('div', ''), {
      'id': 'picture', 'tabindex': 0, 'role': 'group', 'aria-label': 'Control-flow graph',
    });
    this.caption = new Caption();
    this.element = make('div', 'pane', this.picture, this.caption.element);
    this.functions = makeMenu('function', 'Function', () => this.draw());
    this.version = makeMenu('version', 'Version', () => {
      this.listFunctions();
      this.onChoose(this.line);
    });
    const fit = makeButton('fit', 'Fit', 'Show the whole graph', () => {
      fit.setAttribute('aria-pressed', String(this.picture.classList.toggle('fit')));
    });
    fit.setAttribute('aria-pressed', 'false');
    /** For the panel's header. */
    this.controls = [this.functions, this.version, make('span', 'spacer'), fit];
    this.listen();
  }

  listen() {
    const {picture} = this;
    picture.addEventListener('click', ({target}) => {
      this.moveTo(this.rows.findIndex((row) => row === target));
    });
    picture.addEventListener('keydown', (event) => {
      if (event.key !== 'ArrowDown' && event.key !== 'ArrowUp') return;
      event.preventDefault();
      this.moveTo(this.cursor + (event.key === 'ArrowDown' ? 1 : -1));
    });
    picture.addEventListener('mousemove', ({target}) => {
      this.explain(this.rows.find((row) => row === target));
    });
    picture.addEventListener('mouseleave', () => this.explain());
    picture.addEventListener('blur', () => this.explain());
  }

  /** @param {SVGTextElement} [row] */
  explain(row) {
    const form = this.version.value === 'as written' ? 'vm' : 'ir';
    this.caption.show(row && meaningOf(form, row.textContent ?? ''), row);
  }

  /** @returns {Picture[]} */
  get pictures() {
    return this.graphs[this.version.value] ?? [];
  }

  /** @param {number} line */
  count(line) {
    return this.pictures.flatMap(({lines}) => lines.flat()).filter((it) => it === line).length;
  }

  /** @param {Record<string, Picture[]>} graphs */
  show(graphs) {
    this.graphs = graphs;
    fillMenu(this.version, Object.keys(graphs).map((version) => [version]));
    this.version.hidden = this.version.length < 2;
    this.listFunctions();
  }

  listFunctions() {
    fillMenu(this.functions, this.pictures.map(({name}) => [name]));
    this.drawn = undefined;
    if (this.pictures.length === 0) this.say('There is no function to draw.');
  }

  /** @param {string} message Stands in place of all the pictures. */
  showNotice(message) {
    this.show({});
    this.say(message);
  }

  /** @param {string} message */
  say(message) {
    this.rows = [];
    this.picture.replaceChildren(make('p', 'notice', message));
  }

  async draw() {
    const picture = this.pictures[this.functions.selectedIndex];
    this.drawn = picture;
    if (!picture) return;
    if (picture.dot && !picture.svg && this.layOut) {
      // The old picture stays for a moment, so that the pane does not flash at every edit.
      const slow = setTimeout(() => this.drawn === picture && this.say('Drawing\u2026'), 500);
      picture.whyNot = await this.layOut(picture.dot).then(
          (svg) => void (picture.svg = svg), (/** @type {Error} */ error) => error.message);
      clearTimeout(slow);
      if (this.drawn !== picture) return;
    }
    if (picture.svg) this.place(picture.svg, picture.lines);
    else this.say(picture.whyNot ?? '');
  }

  /**
   * @param {string} markup From Graphviz, which has escaped the labels.
   * @param {number[][]} linesOfBlocks
   */
  place(markup, linesOfBlocks) {
    const parsed = new DOMParser().parseFromString(markup, 'text/html');
    const svg = /** @type {SVGSVGElement} */ (parsed.querySelector('svg'));
    this.picture.replaceChildren(svg);
    svg.style.setProperty('--natural', `${svg.viewBox.baseVal.width / POINTS_PER_REM}rem`);
    svg.querySelectorAll('title').forEach((title) => title.remove());
    [this.rows, this.cursor] = [[], -1];
    linesOfBlocks.forEach((lines, block) => {
      svg.getElementById(`b${block}`)?.querySelectorAll('text').forEach((row, at) => {
        if (!lines[at]) return;
        row.dataset.line = String(lines[at]);
        this.rows.push(row);
      });
    });
    this.markRows();
  }

  /** @param {number} index */
  moveTo(index) {
    if (!this.rows[index]) return;
    this.cursor = index;
    this.onChoose(Number(this.rows[index].dataset.line));
    this.explain(this.rows[index]);
  }

  /** @param {number} line Turns to a function that has it, if this one does not. */
  light(line) {
    this.line = line;
    /** @type {(picture?: Picture) => boolean} */
    const hasLine = (picture) => line > 0 && !!picture?.lines.some((lines) => lines.includes(line));
    if (!hasLine(this.pictures[this.functions.selectedIndex]) && this.pictures.some(hasLine))
      this.functions.selectedIndex = this.pictures.findIndex(hasLine);
    if (this.drawn === this.pictures[this.functions.selectedIndex]) this.markRows();
    else this.draw();
  }

  markRows() {
    this.picture.querySelectorAll('rect.lit').forEach((band) => band.remove());
    this.picture.querySelectorAll('.lit').forEach((node) => node.classList.remove('lit'));
    const lit = this.rows.filter((row) => row.dataset.line === String(this.line));
    // Measuring every row before adding any band lays the picture out once.
    for (const [row, band] of lit.map((row) => [row, this.bandBehind(row)])) {
      row.before(band);
      row.parentElement?.classList.add('lit');
    }
    if (lit.length === 0) return this.center(this.cursor < 0 ? this.rows[0] : undefined);
    if (!lit.includes(this.rows[this.cursor])) this.cursor = this.rows.indexOf(lit[0]);
    this.center(this.rows[this.cursor]);
  }

  /**
   * @param {SVGTextElement} row
   * @returns {SVGElement}
   */
  bandBehind(row) {
    const block = /** @type {SVGGraphicsElement} */ (row.parentNode).getBBox();
    const {y, height} = row.getBBox();
    return makeShape(
        'rect', {class: 'lit', x: block.x + 2, y, width: Math.max(0, block.width - 4), height});
  }

  /** @param {SVGTextElement|undefined} row Is brought to the middle, unless it is in view. */
  center(row) {
    if (!row) return;
    const [inner, outer] = [row.getBoundingClientRect(), this.picture.getBoundingClientRect()];
    if (inner.top < outer.top || inner.bottom > outer.bottom)
      this.picture.scrollTop += inner.top - outer.top - outer.height / 3;
    if (inner.left < outer.left || inner.right > outer.right)
      this.picture.scrollLeft +=
          inner.left - outer.left - Math.max(0, outer.width - inner.width) / 2;
  }
}
