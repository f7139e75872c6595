// Where a program comes from and where it goes: the examples, earlier work, files and links.
import {addDialog, byId, fillMenu, make, withAttributes} from '../../views/assets/page.js';
import {draftOfTab, drafts, linkTo, MOST_BYTES, store, USUAL_WORK, workInAddress} from './work.js';
import {messageOf} from './workers.js';
/** @import {Playground} from './playground.js' */
/** @import {Work} from './work.js' */

/** @typedef {{file: string, text: string, input: string}} Example */

const FIRST_EXAMPLE = 'gcd.lpis';
/** Browsers refuse many changes of address in a row. */
const ADDRESS_DELAY = 400;

/** @param {string} file */
function stemOf(file) {
  return file.replace(/\.[^.]*$/, '');
}

export class Programs {
  /**
   * @param {Playground} page
   * @param {Example[]} examples
   */
  constructor(page, examples) {
    this.page = page;
    this.examples = examples;
    /** Names the program among the drafts, once it has been edited. */
    this.draftId = '';
    this.hasWarned = false;
    this.menu = /** @type {HTMLSelectElement} */ (byId('example'));
    this.menu.addEventListener('change', () => this.choose(this.menu.value));
    this.languages = /** @type {HTMLSelectElement} */ (byId('language'));
    fillMenu(this.languages, page.languages.map(({name, title}) => [name, title]));
    this.languages.addEventListener('change', () => this.changeLanguage(this.languages.value));

    this.linkBox = withAttributes(
        make('input', ''), {'id': 'address', 'readonly': '', 'aria-label': 'The link'});
    this.linkDialog = addDialog('sharing', 'A link to this program and this view',
                                make('div', '', this.linkBox, make('p', 'muted')));
    byId('link').addEventListener('click', () => this.share());
    byId('save').addEventListener('click', () => this.download());
    this.listenForFiles();
    addEventListener('hashchange', () => this.followLink());
  }

  /** Shows what the tab had before a reload, or else a link, the latest work or an example. */
  async begin() {
    const [navigation] =
        /** @type {PerformanceNavigationTiming[]} */ (performance.getEntriesByType('navigation'));
    const kept = navigation?.type === 'reload' ? draftOfTab() : undefined;
    if (!kept && await this.followLink()) return;
    const draft = kept ?? drafts()[0];
    if (draft) this.load(draft.work, draft.id);
    else this.load({...USUAL_WORK, ...this.exampleWork(FIRST_EXAMPLE)});
  }

  /** @returns {Promise<boolean>} Whether the address held a program. */
  async followLink() {
    clearTimeout(this.addressTimer);
    try {
      const work = await workInAddress();
      if (work) this.load(work);
      return !!work;
    } catch {
      this.page.announce('This link is damaged. Perhaps only a part of it was copied.');
      return false;
    }
  }

  /**
   * @param {Work} work
   * @param {string} [draftId]
   */
  load(work, draftId = '') {
    this.draftId = draftId;
    this.page.load(work);
    this.languages.value = this.page.language.name;
    this.list();
  }

  /** @param {Partial<Work>} program Takes the editor's place, and leaves the view as it is. */
  replace(program) {
    this.load({...this.page.work, breakpoints: [], line: 0, ...program});
  }

  /** @param {string} file */
  languageOf(file) {
    return this.page.languages.find(({extensions}) => extensions.some((it) => file.endsWith(it)));
  }

  /** @param {string} file */
  exampleWork(file) {
    const example = this.examples.find((it) => it.file === file);
    return {...example, language: this.languageOf(file)?.name ?? '', arguments: ''};
  }

  get isExample() {
    const {file, text} = this.page.program;
    return this.examples.some((example) => example.file === file && example.text === text);
  }

  /** Fills the menu with this language's examples, and the reader's own programs. */
  list() {
    /** @type {(label: string, options: HTMLOptionElement[]) => HTMLElement[]} */
    const group = (label, options) =>
      (options.length > 0 ? [withAttributes(make('optgroup', '', ...options), {label})] : []);
    const {language, program} = this.page;
    const examples = this.examples.filter(({file}) => this.languageOf(file) === language);
    /** @type {(id: string) => string} */
    const when = (id) =>
      new Date(parseInt(id)).toLocaleString([], {dateStyle: 'short', timeStyle: 'short'});
    this.menu.replaceChildren(
        withAttributes(new Option('Examples\u2026', ''), {hidden: ''}),
        ...group(`Examples in ${language.title}`,
            examples.map(({file}) => new Option(stemOf(file), file))),
        ...group('Your work',
            drafts().map(({id, work}) => new Option(`${work.file}, ${when(id)}`, id))));
    this.menu.value = this.isExample && !this.draftId ? program.file : '';
  }

  /** @param {string} choice An example's file, or a draft's id. */
  choose(choice) {
    const draft = drafts().find(({id}) => id === choice);
    if (draft) this.load(draft.work, draft.id);
    else this.replace(this.exampleWork(choice));
  }

  /** @param {string} name An example gives way to its twin in that language. Other text stays. */
  changeLanguage(name) {
    const {work} = this.page;
    const files =
        this.examples.map(({file}) => file).filter((it) => this.languageOf(it)?.name === name);
    const twin = files.find((file) => stemOf(file) === stemOf(work.file)) ?? files[0];
    if (this.isExample && twin) this.replace(this.exampleWork(twin));
    else this.load({...work, language: name, file: this.renamed(name)}, this.draftId);
  }

  /** @param {string} language Gives the file's name with its extension. */
  renamed(language) {
    const extension = this.page.languages.find(({name}) => name === language)?.extensions[0];
    return stemOf(this.page.program.file) + extension;
  }

  /**
   * @param {string} text The program in another language.
   * @param {string} language
   */
  adopt(text, language) {
    const otherLanguage = this.page.language.name;
    this.replace({text, language, file: this.renamed(language), otherLanguage});
  }

  /** @param {boolean} [isEdit] Makes the program one of the reader's own. */
  remember(isEdit = false) {
    const isNew = isEdit && !this.draftId;
    if (isNew) this.draftId = `${Date.now()}-${Math.random()}`;
    if (!store({id: this.draftId, work: this.page.work}, isEdit) && isEdit && !this.hasWarned) {
      this.hasWarned = true;
      this.page.announce('This browser will not store your work. Keep it with Save or Link.');
    }
    if (isNew) this.list();
    this.rememberView();
  }

  /** The view changes at every move of the cursor, so this waits for a pause. */
  rememberView() {
    clearTimeout(this.addressTimer);
    this.addressTimer = setTimeout(() => {
      store({id: this.draftId, work: this.page.work}, false);
      this.writeAddress();
    }, ADDRESS_DELAY);
  }

  /** @returns {Promise<string>} */
  async writeAddress() {
    const address = new URL(await linkTo(this.page.work), location.href).href;
    history.replaceState(null, '', address);
    return address;
  }

  async share() {
    this.linkBox.value = await this.writeAddress();
    this.linkDialog.showModal();
    this.linkBox.select();
    const isCopied =
        await navigator.clipboard?.writeText(this.linkBox.value).then(() => true, () => false);
    const reach = location.protocol === 'file:'
        ? 'It names a file on this computer. Any other copy of the page takes the part ' +
          'from the # on.'
        : 'The program is in the link itself, and is sent to no server.';
    this.linkBox.nextSibling?.replaceWith(make('p', 'muted', isCopied ? 'Copied. ' : '', reach));
  }

  download() {
    const {file, text} = this.page.program;
    const address = URL.createObjectURL(new Blob([text], {type: 'application/octet-stream'}));
    withAttributes(make('a', ''), {href: address, download: file}).click();
    setTimeout(() => URL.revokeObjectURL(address), 60_000);
  }

  listenForFiles() {
    const chooser = /** @type {HTMLInputElement} */ (byId('file'));
    byId('open').addEventListener('click', () => chooser.click());
    chooser.addEventListener('change', async () => {
      await this.open(chooser.files?.[0]);
      chooser.value = '';
    });
    addEventListener('dragover', (event) => {
      if (event.dataTransfer?.types.includes('Files')) event.preventDefault();
    });
    addEventListener('drop', (event) => {
      if (!event.dataTransfer?.files.length) return;
      event.preventDefault();
      event.stopPropagation();
      this.open(event.dataTransfer.files[0]);
    }, {capture: true});
  }

  /** @param {File|undefined} file */
  async open(file) {
    if (!file) return;
    try {
      if (file.size > MOST_BYTES)
        throw new Error(`'${file.name}' is over the page's limit of 1 MiB`);
      const bytes = [...new Uint8Array(await file.arrayBuffer())];
      const {text, language} = await this.page.compiler.ask('open', {file: file.name, bytes});
      this.replace({file: file.name, text, language: language || this.page.language.name});
    } catch (error) {
      this.page.announce(`${messageOf(error)}.`);
    }
  }
}
