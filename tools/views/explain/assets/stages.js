// A panel for each stage of the compiler, from the tokens on. `explain` fills them once, and the
// playground after every edit.
import {counted, make} from '../../assets/page.js';
import {CodePane} from '../../assets/pane.js';
import {listingRows, tokenRows, treeRows} from '../../assets/rows.js';
import {GraphPane} from './graph.js';
import {PassPane} from './passes.js';
/** @import {Item, Listing, Row, Source} from '../../assets/rows.js' */
/** @import {Board, Panel} from './board.js' */
/** @import {Picture} from './graph.js' */
/** @import {Pass} from './passes.js' */

/**
 * @typedef {object} Explanation A stage that was not reached is empty or missing.
 * @property {Source} source
 * @property {string} options
 * @property {Item[]} tree
 * @property {Listing} [symbols]
 * @property {Pass[]} passes
 * @property {Listing[]} sections
 * @property {Record<string, Picture[]>} graphs For each version of the code.
 * @property {Listing|null} [i386]
 * @property {Listing|null} [x64]
 * @property {Listing|null} [vm]
 * @property {{line: number, text: string, isVectorised: boolean}[]} remarks One for each loop.
 * @property {string[]} notWhole Why the file is not a program by itself.
 *
 * @typedef {'tokens'|'tree'|'symbols'|'i386'|'x64'|'vm'} CodeStage
 */

export class Stages {
  /**
   * @param {Board} board
   * @param {(dot: string) => Promise<string>} [draw] Makes the SVG of a picture that has none.
   */
  constructor(board, draw) {
    this.board = board;
    /** @type {Record<string, Panel>} */
    this.panels = {};
    /** @type {(id: string, title: string, separator?: string) => CodePane} */
    const addCode = (id, title, separator) => {
      const pane = new CodePane(title, board.choose);
      this.panels[id] = board.add(id, title, pane, separator);
      return pane;
    };
    const then = '\u203a';
    const frontEnd = {
      tokens: addCode('tokens', 'Tokens', then),
      tree: addCode('tree', 'Tree', then),
      symbols: addCode('symbols', 'Symbols', then),
    };
    this.passes = new PassPane(board.choose, () => board.choose(board.line));
    this.panels.ir = board.add('ir', 'IR', this.passes, then);
    this.panels.ir.size.replaceWith(...this.passes.controls);
    this.graph = new GraphPane(board.choose, draw);
    this.panels.graph = board.add('graph', 'Graph', this.graph, then);
    this.panels.graph.size.replaceWith(...this.graph.controls);
    // The last three stages are alternatives, not steps.
    this.code = {
      ...frontEnd,
      i386: addCode('i386', 'i386', then),
      x64: addCode('x64', 'x86-64'),
      vm: addCode('vm', 'VM'),
    };
    this.remarks = make('details', 'remarks');
    this.code.x64.element.after(this.remarks);
    this.hasErrors = false;
    this.keepsStale = false;
  }

  /**
   * @param {Explanation} data
   * @param {boolean} [isEdit] Then a stage that errors have stopped keeps what it had, dimmed.
   */
  show(data, isEdit = false) {
    const {source, tree, symbols, passes, sections, graphs} = data;
    this.hasErrors = source.diagnostics.some(({severity}) => severity === 'error');
    this.keepsStale = isEdit && this.hasErrors;
    const skipped = `${source.language} does not go through this stage.`;

    this.showCode('tokens', tokenRows(source.tokens), counted(source.tokens.length, 'token'),
                  source.form === 'ir' ? skipped : 'The file has no tokens.');
    this.showCode('tree', treeRows(tree), counted(tree.length, 'node'), skipped);
    const names = symbols ? listingRows(symbols, 'symbols') : [];
    this.showCode('symbols', names, counted(names.length - 1, 'name'), skipped);
    if (this.reach('ir', this.passes, passes.length > 0, skipped))
      this.passes.show(passes, sections);
    if (this.reach('graph', this.graph, Object.keys(graphs).length > 0, skipped))
      this.graph.show(graphs);
    for (const id of /** @type {const} */ (['i386', 'x64', 'vm'])) {
      const listing = data[id];
      const size = [data.options, counted(listing?.instructions ?? 0, 'instruction')];
      const notWhole = ['The VM runs only whole programs:', ...data.notWhole].join('\n');
      this.showCode(id, listing ? listingRows(listing, id === 'vm' ? 'vm' : 'x86') : [],
                    size.filter(Boolean).join(' \u00b7 '), id === 'vm' ? notWhole : skipped);
    }
    this.showRemarks(data.remarks);
    this.board.choose(this.board.line);
  }

  /** @param {Explanation['remarks']} remarks */
  showRemarks(remarks) {
    const done = remarks.filter(({isVectorised}) => isVectorised).length;
    const buttons = remarks.map(({line, text, isVectorised}) => {
      const button =
          make('button', isVectorised ? 'vectorised' : '', make('b', '', `Line ${line}: `), text);
      button.addEventListener('click', () => this.board.choose(line));
      return button;
    });
    this.remarks.replaceChildren(
        make('summary', '', `Vectorised: ${done} of ${counted(remarks.length, 'loop')}`),
        ...buttons);
    this.remarks.hidden = remarks.length === 0;
  }

  /** @param {string} message Stands in every panel, when the compiler has given nothing. */
  showNotice(message) {
    this.hasErrors = this.keepsStale = false;
    this.showRemarks([]);
    const panes = {...this.code, ir: this.passes, graph: this.graph};
    for (const [id, pane] of Object.entries(panes)) this.reach(id, pane, false, message);
  }

  /**
   * Says why a stage is empty, if it is.
   * @param {string} id
   * @param {{showNotice: (message: string) => void}} pane
   * @param {boolean} isReached
   * @param {string} reason For a program without errors.
   * @returns {boolean} Whether it was reached.
   */
  reach(id, pane, isReached, reason) {
    const panel = this.panels[id];
    if (isReached) {
      panel.setState('reached');
    } else if (this.keepsStale && panel.card.dataset.state !== 'unreached') {
      panel.setState('stale');
    } else {
      panel.setState('unreached');
      pane.showNotice(
          this.hasErrors ? 'The errors stopped the compiler before this stage.' : reason);
    }
    return isReached;
  }

  /**
   * @param {CodeStage} id
   * @param {Row[]} rows
   * @param {string} size
   * @param {string} reason
   */
  showCode(id, rows, size, reason) {
    if (!this.reach(id, this.code[id], rows.length > 0, reason)) return;
    this.panels[id].size.textContent = size;
    this.code[id].show(rows);
  }
}
