// The part of the page that shows a single program in every language, with matching lines lit.
import {byId, counted, make, pageData, shortcuts} from '../../assets/page.js';
import {CodePane, diagnosticList} from '../../assets/pane.js';
import {sourceRows, translatedRows} from '../../assets/rows.js';
import {seriesClass} from './compare.js';
/** @import {Item, Row, Source} from '../../assets/rows.js' */
/** @import {Comparison} from './compare.js' */

/**
 * @typedef {{line: number, message: string}} TranslationRemark
 *
 * @typedef {object} Translation
 * @property {string} title
 * @property {string} text
 * @property {number[]} origins The source line that each line comes from, or 0.
 * @property {Item[]} [tokens] Missing for C, which polyc does not read.
 * @property {TranslationRemark[]} notes
 * @property {TranslationRemark[]} refusals
 */

/**
 * @param {Translation} translation
 * @param {Source} original
 * @returns {Source} The translation as a source, whose messages are its notes and refusals.
 */
function translatedSource({title, text, tokens, notes, refusals}, original) {
  const diagnostics = [...refusals, ...notes].map(({line, message}) => ({
    severity: refusals.length > 0 ? 'error' : 'warning',
    line,
    text: line ? `Line ${line}: ${message}` : message,
  }));
  return {...original, language: title, text, tokens: tokens ?? [], diagnostics};
}

/** @param {Comparison & {translations?: Translation[]}} data */
function showTranslations({texts, translations}) {
  if (!translations) return;
  const original = texts[0].source;
  const grid = make('div', '');
  grid.id = 'translations';
  const heading = make('div', 'section-head', make('h2', '', 'In every language'),
      make('span', 'muted', 'Choose a line to light its matches. The numbers are the original\'s'));
  byId('verdict').after(make('section', '', heading, grid));

  /** @type {CodePane[]} */
  const panes = [];
  const choose = (/** @type {number} */ line) => panes.forEach((pane) => pane.light(line));
  /** @type {(source: Source, caption: string, rows: Row[]) => void} */
  const addCard = (source, caption, rows) => {
    const pane = new CodePane(`The program in ${source.language}`, choose);
    const name = make('h3', '', source.language, ' ', make('span', 'muted', caption));
    grid.append(make('article', `card translation ${seriesClass(grid.children.length)}`,
        make('header', '', name),
        make('div', 'part', pane.element, diagnosticList(source, choose))));
    if (rows.length === 0) return pane.showNotice(`It cannot be said in ${source.language}.`);
    pane.show(rows);
    panes.push(pane);
  };
  addCard(original, 'the original', sourceRows(original));
  for (const translation of translations) {
    const source = translatedSource(translation, original);
    const rows = translation.text ? translatedRows(translation) : [];
    addCard(source, translation.text ? counted(rows.length, 'line') : 'refused', rows);
  }
  const unlight = shortcuts.get('Escape');
  shortcuts.set('Escape', () => {
    unlight?.();
    choose(0);
  });
}

showTranslations(/** @type {Comparison} */ (pageData()));
