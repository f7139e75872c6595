// Two panes to set beside the stages: the code at another level of optimisation, and the program in
// another language. Each asks the compiler only while it is open.
import {counted, fillMenu, make, makeButton, makeMenu, pick} from '../../views/assets/page.js';
import {CodePane} from '../../views/assets/pane.js';
import {listingRows, translatedRows} from '../../views/assets/rows.js';
import {messageOf, oneAtATime} from './workers.js';
/** @import {Form} from '../../views/assets/rows.js' */
/** @import {Playground} from './playground.js' */

/** @type {{backend: string, stage: string, title: string, form: Form}[]} */
const OUTPUTS = [
  {backend: 'x86-64', stage: 'x64', title: 'x86-64', form: 'x86'},
  {backend: 'x86', stage: 'i386', title: 'i386', form: 'x86'},
  {backend: 'vm', stage: 'vm', title: 'VM', form: 'vm'},
  {backend: 'ir', stage: 'ir', title: 'IR', form: 'ir'},
];

export class OtherLevel {
  /** @param {Playground} page */
  constructor(page) {
    this.page = page;
    this.pane = new CodePane('The other level', page.board.choose);
    this.panel = page.board.add('other', 'Other level', this.pane, '\u00b7');
    this.refresh = oneAtATime(() => this.compile());
    this.output = makeMenu('other-output', 'The code to show', () => this.setBeside());
    fillMenu(this.output, OUTPUTS.map(({backend, title}) => [backend, title]));
    this.level = makeMenu('other-level', 'Its level', this.refresh);
    fillMenu(this.level, ['0', '1', '2'].map((level) => [level, `-O${level}`]));
    this.panel.header.replaceChildren(this.output, this.level, this.panel.size);
    this.panel.onOpen = () => {
      const open = OUTPUTS.find(({stage}) => page.board.openIds.includes(stage));
      pick(this.output, open?.backend ?? '');
      if (this.level.value === page.program.level)
        pick(this.level, this.level.value === '0' ? '2' : '0');
      this.setBeside();
    };
  }

  /** Shows the same kind of code at the page's own level too. */
  setBeside() {
    const {stage} = OUTPUTS[this.output.selectedIndex];
    if (stage === 'ir') this.page.stages.passes.go(Infinity);
    this.page.board.bringUp([stage, 'other']);
    this.refresh();
  }

  async compile() {
    if (!this.panel.isOpen) return this.pane.show([]);
    const {page, pane, panel} = this;
    const {backend, form} = OUTPUTS[this.output.selectedIndex];
    const program = {...page.program, level: this.level.value};
    panel.size.textContent = '';
    if (page.language.form === 'vm') return pane.showNotice('VM code is run as it is written.');
    try {
      const listing = await page.compiler.ask('list', {program, backend});
      if (!listing) return pane.showNotice('The errors stopped the compiler before this stage.');
      panel.size.textContent = counted(listing.instructions, 'instruction');
      pane.show(listingRows(listing, form));
      page.board.choose(page.board.line);
    } catch (error) {
      pane.showNotice(messageOf(error));
    }
  }
}

export class OtherLanguage {
  /**
   * @param {Playground} page
   * @param {string[][]} targets The name and the title of each language that can be written.
   */
  constructor(page, targets) {
    this.page = page;
    this.pane = new CodePane('The translation', page.board.choose);
    this.panel = page.board.add('translation', 'Other language', this.pane);
    this.refresh = oneAtATime(() => this.translate());
    this.text = '';
    this.language = makeMenu('other-language', 'The language to translate to', this.refresh);
    fillMenu(this.language, targets);
    this.notes = this.panel.card.appendChild(make('p', 'notes'));
    this.edit = makeButton('edit-translation', 'Edit', 'Put this program in the editor',
                           () => page.programs.adopt(this.text, this.language.value));
    this.panel.header.replaceChildren(
        make('h2', '', 'In'), this.language, make('span', 'spacer'), this.edit);
    this.panel.onOpen = () => {
      if (this.language.value === page.language.name)
        this.language.selectedIndex = (this.language.selectedIndex + 1) % this.language.length;
      this.refresh();
    };
  }

  async translate() {
    if (!this.panel.isOpen) return this.pane.show([]);
    const {page, pane} = this;
    try {
      const request = {program: page.program, language: this.language.value};
      const translation = await page.compiler.ask('translate', request);
      this.text = translation.text;
      this.edit.hidden = !translation.tokens;
      this.notes.textContent = translation.notes;
      pane.show(translatedRows(translation));
      page.board.choose(page.board.line);
    } catch (error) {
      this.edit.hidden = true;
      this.notes.textContent = '';
      pane.showNotice(messageOf(error));
    }
  }
}
