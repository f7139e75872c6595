// The page of `polyc explain`: a pane for each stage, all following one source line. The address
// keeps the line, the pass and the open panes, so a view can be bookmarked for a lesson.

/**
 * @typedef {object} Explanation
 * @property {Source} source
 * @property {string} options
 * @property {Item[]} tree
 * @property {Listing|null} symbols
 * @property {Pass[]} passes
 * @property {Listing[]} sections
 * @property {Record<string, Picture[]>} graphs
 * @property {Listing|null} i386
 * @property {Listing|null} x64
 * @property {Listing|null} vm
 * @property {string[]} notWhole Why the file is not a program by itself.
 *
 * @typedef {object} Stage
 * @property {HTMLElement} card
 * @property {HTMLElement} button
 * @property {HTMLElement} hits Shows how many of its rows are lit.
 * @property {CodePane|GraphPane} pane
 */

class ExplainPage {
  /** @param {Explanation} data */
  constructor(data) {
    this.data = data;
    this.line = 0;
    this.hasErrors = data.source.diagnostics.some(({severity}) => severity === 'error');
    /** @type {Stage[]} */
    this.stages = [];
    /** @type {PassStepper|undefined} */
    this.stepper = undefined;
    this.status = make('span', '');
    this.status.id = 'status';
    this.status.setAttribute('role', 'status');
    byId('heading').textContent = data.source.file;
    byId('facts').textContent = `${data.source.language} \u00b7 ${data.options}`;

    this.addFrontEnd();
    this.addIr();
    this.addBackEnds();
    byId('stages').append(this.status);
    shortcuts.set('Escape', () => this.choose(0));
    describeKeys(['1', '9'], 'And those between: show or hide a stage');
    addEventListener('hashchange', () => this.readAddress());
    this.readAddress();
  }

  /** @param {string} reason Why a stage is empty in a program without errors. */
  whyEmpty(reason) {
    return this.hasErrors ? 'The errors stopped the compiler before this stage.' : reason;
  }

  /**
   * @param {string} id
   * @param {CodePane|GraphPane} pane
   * @param {string} whyNot Empty for a stage that has something to show.
   */
  addStage(id, pane, whyNot) {
    const card = byId(id);
    const hits = make('span', 'hits');
    const title = card.querySelector('h2')?.textContent ?? '';
    const button = make('button', whyNot ? 'unreached' : '', title, hits);
    const stage = {card, button, hits, pane};
    const key = String(this.stages.push(stage));
    const toggle = () => {
      this.open(stage, !!card.hidden);
      this.choose(this.line);
      card.scrollIntoView({block: 'nearest', inline: 'nearest'});
    };
    button.title = `Show or hide (${key})`;
    button.addEventListener('click', toggle);
    shortcuts.set(key, toggle);
    // The last three stages are alternatives, not steps.
    if (key !== '1' && id !== 'x64' && id !== 'vm')
      byId('stages').append(make('span', 'muted', '\u203a'));
    byId('stages').append(button);
    card.append(pane.element);
    if (!whyNot) return;
    pane.showNotice(whyNot);
    card.classList.add('unreached');
  }

  /**
   * @param {string} id
   * @param {Row[]} rows
   * @param {string} size
   * @param {string} reason
   */
  addCode(id, rows, size, reason) {
    const pane =
        new CodePane(byId(id).querySelector('h2')?.textContent ?? '', (line) => this.choose(line));
    byId(id).querySelector('header')?.append(make('span', 'muted', size));
    this.addStage(id, pane, rows.length > 0 ? '' : this.whyEmpty(reason));
    if (rows.length > 0) pane.show(rows);
  }

  addFrontEnd() {
    const {source, tree, symbols} = this.data;
    const {tokens} = source;
    const lines = sourceRows(source);
    const reason = 'This file goes through no front-end.';
    this.addCode('source', lines, counted(lines.length, 'line'), '');
    byId('source').append(diagnosticList(source, (line) => this.choose(line)));
    this.addCode('tokens', tokenRows(tokens), counted(tokens.length, 'token'), reason);
    this.addCode('tree', treeRows(tree), counted(tree.length, 'node'), reason);
    const names = symbols ? listingRows(symbols, COLOURINGS.symbols) : [];
    this.addCode('symbols', names, counted(Math.max(names.length - 1, 0), 'name'),
                 'This file has no checked tree.');
  }

  addIr() {
    const {passes, sections, graphs} = this.data;
    const whyNot = passes.length > 0 ? '' : this.whyEmpty('');
    const pane = new CodePane('IR', (line) => this.choose(line));
    this.addStage('ir', pane, whyNot);
    this.addStage('graph', new GraphPane(graphs, (line) => this.choose(line)), whyNot);

    if (!whyNot)
      this.stepper = new PassStepper(passes, sections, pane, () => this.choose(this.line));
  }

  addBackEnds() {
    const reason = ['The VM runs only whole programs:', ...this.data.notWhole].join('\n');
    for (const id of /** @type {const} */ (['i386', 'x64', 'vm'])) {
      const listing = this.data[id];
      const rows = listing ? listingRows(listing, COLOURINGS[id === 'vm' ? 'vm' : 'x86']) : [];
      this.addCode(id, rows, counted(listing?.instructions ?? 0, 'instruction'), reason);
    }
  }

  /**
   * @param {Stage} stage
   * @param {boolean} isOpen
   */
  open({card, button, pane}, isOpen) {
    card.hidden = !isOpen;
    button.setAttribute('aria-pressed', String(isOpen));
    if (isOpen && pane instanceof CodePane) {
      pane.cursor = -1;
      pane.drawIfNeeded();
    }
  }

  /** @param {number} line 0 for none. */
  choose(line) {
    this.line = line;
    for (const {card, hits, pane} of this.stages) {
      if (!card.hidden) pane.light(line);
      const lines = pane instanceof GraphPane
          ? pane.lines
          : pane.rows.filter(({mark}) => mark !== 'removed').map((row) => row.line);
      hits.textContent = String(lines.filter((other) => other === line).length);
      hits.classList.toggle('none', hits.textContent === '0');
      hits.hidden = line === 0 || card.id === 'source';
    }
    this.status.textContent =
        line > 0 ? `Following line ${line}` : 'Choose a line in any pane to follow it';
    this.writeAddress();
  }

  readAddress() {
    const saved = new URLSearchParams(location.hash.slice(1));
    const usual = this.stepper ? 'source,ir,x64' : 'source,tokens,tree';
    const panes = (saved.get('panes') ?? usual).split(',');
    for (const stage of this.stages) this.open(stage, panes.includes(stage.card.id));
    this.choose(Math.trunc(Number(saved.get('line'))) || 0);
    this.stepper?.go(Math.trunc(Number(saved.get('pass'))) || 0);
  }

  /** Waits for a pause, because browsers refuse many changes of address in a row. */
  writeAddress() {
    clearTimeout(this.addressTimer);
    this.addressTimer = setTimeout(() => {
      const panes = this.stages.filter(({card}) => !card.hidden).map(({card}) => card.id);
      history.replaceState(
          null, '', `#line=${this.line}&pass=${this.stepper?.at ?? 0}&panes=${panes}`);
    }, 300);
  }
}

new ExplainPage(/** @type {Explanation} */ (pageData()));
