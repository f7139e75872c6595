// The pane that shows one function's control-flow graph, as Graphviz drew it.

/**
 * @typedef {object} Picture
 * @property {string} name
 * @property {string} id Of the template that holds it.
 * @property {string} whyNot Empty if it was drawn.
 * @property {number[][]} lines The source line of each row of each block.
 */

/** How many of Graphviz's points make one rem. */
const POINTS_PER_REM = 14;

class GraphPane {
  /**
   * @param {Record<string, Picture[]>} graphs For each version of the IR.
   * @param {(line: number) => void} onChoose
   */
  constructor(graphs, onChoose) {
    this.graphs = graphs;
    this.onChoose = onChoose;
    this.line = 0;
    this.element = byId('picture');
    this.functions = /** @type {HTMLSelectElement} */ (byId('function'));
    this.version = /** @type {HTMLSelectElement} */ (byId('version'));
    /** @type {SVGTextElement[]} The rows that have a source line. */
    this.rows = [];
    this.cursor = -1;
    /** @type {Picture|undefined} A large one is slow to lay out, so none is until `light`. */
    this.drawn = undefined;

    this.functions.addEventListener('change', () => this.draw());
    this.version.addEventListener('change', () => {
      this.listFunctions();
      this.onChoose(this.line);
    });
    byId('fit').addEventListener('click', () => {
      byId('fit').setAttribute('aria-pressed', String(this.element.classList.toggle('fit')));
    });
    this.element.addEventListener('click', ({target}) => {
      this.moveTo(this.rows.findIndex((row) => row === target));
    });
    this.element.addEventListener('keydown', (event) => {
      if (event.key !== 'ArrowDown' && event.key !== 'ArrowUp') return;
      event.preventDefault();
      this.moveTo(this.cursor + (event.key === 'ArrowDown' ? 1 : -1));
    });
    this.listFunctions();
  }

  get pictures() {
    return this.graphs[this.version.value];
  }

  /** @returns {number[]} The source line of every row of every function. */
  get lines() {
    return this.pictures.flatMap(({lines}) => lines.flat());
  }

  listFunctions() {
    const chosen = this.functions.value;
    this.functions.replaceChildren(...this.pictures.map(({name}) => new Option(name, name)));
    if (this.pictures.some(({name}) => name === chosen)) this.functions.value = chosen;
    this.drawn = undefined;
    if (this.pictures.length === 0) this.showNotice('There is no function to draw.');
  }

  /** @param {string} message */
  showNotice(message) {
    this.element.replaceChildren(make('p', 'notice', message));
  }

  draw() {
    const picture = this.pictures[this.functions.selectedIndex];
    [this.drawn, this.rows, this.cursor] = [picture, [], -1];
    if (!picture) return;
    if (picture.whyNot) return this.showNotice(picture.whyNot);
    const template = /** @type {HTMLTemplateElement} */ (byId(picture.id));
    this.element.replaceChildren(template.content.cloneNode(true));
    const svg = /** @type {SVGSVGElement} */ (this.element.firstElementChild);
    svg.style.setProperty('--natural', `${svg.viewBox.baseVal.width / POINTS_PER_REM}rem`);
    svg.querySelectorAll('title').forEach((title) => title.remove());
    picture.lines.forEach((lines, block) => {
      svg.getElementById(`b${block}`).querySelectorAll('text').forEach((row, at) => {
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
    this.element.querySelectorAll('rect.lit').forEach((band) => band.remove());
    this.element.querySelectorAll('.lit').forEach((node) => node.classList.remove('lit'));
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
    const band = document.createElementNS('http://www.w3.org/2000/svg', 'rect');
    const attributes =
        {class: 'lit', x: block.x + 2, y, width: Math.max(0, block.width - 4), height};
    for (const [name, value] of Object.entries(attributes)) band.setAttribute(name, String(value));
    return band;
  }

  /** @param {SVGTextElement|undefined} row Is brought to the middle, unless it is in view. */
  center(row) {
    if (!row) return;
    const [inner, outer] = [row.getBoundingClientRect(), this.element.getBoundingClientRect()];
    if (inner.top < outer.top || inner.bottom > outer.bottom)
      this.element.scrollTop += inner.top - outer.top - outer.height / 3;
    if (inner.left < outer.left || inner.right > outer.right)
      this.element.scrollLeft +=
          inner.left - outer.left - Math.max(0, outer.width - inner.width) / 2;
  }
}
