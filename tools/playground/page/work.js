// All that the reader has made and chosen, as one object. A link holds it, and so does the
// browser's storage. Anyone may have written a link, so each member that comes back is checked.
import {pack, unpack} from './packing.js';

export const USUAL_WORK = {
  file: '',
  language: '',
  text: '',
  input: '',
  arguments: '',
  level: '2',
  cpu: '',
  dialect: 'ewvm',
  strict: false,
  check: false,
  engine: 'ir',
  breakpoints: /** @type {number[]} */ ([]),
  // The view.
  panes: 'source,ir,x64,console',
  line: 0,
  pass: 0,
  otherOutput: 'x86-64',
  otherLevel: '0',
  otherLanguage: '',
};
/** @typedef {typeof USUAL_WORK} Work */

/** The most bytes in a file that is opened. A link may hold a few times as much. */
export const MOST_BYTES = 1 << 20;
const MOST_DRAFTS = 12;
const LINK_START = '#work=';

/**
 * @param {unknown} found
 * @returns {Work} A member that is missing, or is of the wrong type, has its usual value.
 */
function checked(found) {
  const given = /** @type {Record<string, unknown>} */ (Object(found));
  const members = Object.entries(USUAL_WORK).map(([name, usual]) => {
    const value = given[name];
    if (Array.isArray(usual))
      return [name, Array.isArray(value) ? value.filter(Number.isInteger) : []];
    const fits =
        typeof usual === 'number' ? Number.isInteger(value) : typeof value === typeof usual;
    return [name, fits ? value : usual];
  });
  return Object.fromEntries(members);
}

/**
 * @param {Work} work
 * @returns {Promise<string>} The end of an address, from its `#` on.
 */
export async function linkTo(work) {
  const usual = /** @type {Record<string, unknown>} */ (USUAL_WORK);
  const unusual = Object.entries(work).filter(([name, value]) => value !== usual[name]);
  return LINK_START + await pack(JSON.stringify(Object.fromEntries(unusual)));
}

/** @returns {Promise<Work|undefined>} Nothing if the address holds none. Fails if it is damaged. */
export async function workInAddress() {
  if (!location.hash.startsWith(LINK_START)) return undefined;
  const json = await unpack(location.hash.slice(LINK_START.length), 4 * MOST_BYTES);
  return checked(JSON.parse(await json.text()));
}

/**
 * A browser may refuse storage, or have none left.
 * @template Result
 * @param {() => Result} use
 * @returns {Result|undefined}
 */
function tryStorage(use) {
  try {
    return use();
  } catch {
    return undefined;
  }
}

/** @typedef {{id: string, work: Work}} Draft The id is empty for a program that was not edited. */

/**
 * @param {unknown} found
 * @returns {Draft}
 */
function checkedDraft(found) {
  return {id: String(Object(found).id ?? ''), work: checked(Object(found).work)};
}

/** @returns {Draft[]} The programs that were edited in this browser, the latest first. */
export function drafts() {
  return tryStorage(() => JSON.parse(localStorage['polyc-drafts']).map(checkedDraft)) ?? [];
}

/** @returns {Draft|undefined} What this tab held before it was reloaded. */
export function draftOfTab() {
  return tryStorage(() => checkedDraft(JSON.parse(sessionStorage['polyc-tab'])));
}

/**
 * @param {Draft} draft
 * @param {boolean} isEdit Only an edit replaces a text, which another tab may have changed.
 * @returns {boolean} Whether the browser took it.
 */
export function store(draft, isEdit) {
  return tryStorage(() => {
    sessionStorage['polyc-tab'] = JSON.stringify(draft);
    const all = drafts();
    const stored = all.find(({id}) => id === draft.id);
    if (!isEdit && stored?.work.text !== draft.work.text) return true;
    const others = all.filter((other) => other !== stored);
    localStorage['polyc-drafts'] = JSON.stringify([draft, ...others].slice(0, MOST_DRAFTS));
    return true;
  }) ?? false;
}
