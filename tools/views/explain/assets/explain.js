// The page of `polyc explain`: a pane for each stage, all following one source line. The address
// keeps the line, the pass and the open panes, so a view can be bookmarked for a lesson.
import {learnVmInstructions} from '../../assets/meanings.js';
import {byId, counted, pageData, setUpPage} from '../../assets/page.js';
import {CodePane, diagnosticList} from '../../assets/pane.js';
import {sourceRows} from '../../assets/rows.js';
import {Board} from './board.js';
import {Stages} from './stages.js';
/** @import {VmHelp} from '../../assets/meanings.js' */
/** @import {Explanation} from './stages.js' */

class ExplainPage {
  /** @param {Explanation & {vmHelp: VmHelp}} data */
  constructor(data) {
    this.data = data;
    setUpPage();
    learnVmInstructions(data.vmHelp);
    byId('heading').textContent = data.source.file;
    byId('facts').textContent =
        [data.source.language, data.options].filter(Boolean).join(' \u00b7 ');

    this.board = new Board(() => this.writeAddress());
    this.addSource();
    this.stages = new Stages(this.board);
    this.stages.show(data);
    addEventListener('hashchange', () => this.readAddress());
    this.readAddress();
  }

  addSource() {
    const {choose} = this.board;
    const pane = new CodePane('Source', choose);
    const panel = this.board.add('source', 'Source', pane);
    pane.show(sourceRows(this.data.source));
    panel.size.textContent = counted(pane.rows.length, 'line');
    panel.card.append(diagnosticList(this.data.source, choose));
  }

  get usualPanes() {
    const {source, passes, vm} = this.data;
    if (passes.length > 0) return 'source,ir,x64';
    if (source.form === 'vm') return vm ? 'source,graph,vm' : 'source,tokens';
    return 'source,tokens,tree';
  }

  readAddress() {
    const saved = new URLSearchParams(location.hash.slice(1));
    this.board.openOnly((saved.get('panes') ?? this.usualPanes).split(','));
    this.board.choose(Math.trunc(Number(saved.get('line'))) || 0);
    this.stages.passes.go(Math.trunc(Number(saved.get('pass'))) || 0);
  }

  /** Waits for a pause, because browsers refuse many changes of address in a row. */
  writeAddress() {
    clearTimeout(this.addressTimer);
    this.addressTimer = setTimeout(() => {
      const {line, openIds} = this.board;
      history.replaceState(
          null, '', `#line=${line}&pass=${this.stages.passes.at}&panes=${openIds}`);
    }, 300);
  }
}

new ExplainPage(/** @type {Explanation & {vmHelp: VmHelp}} */ (pageData()));
