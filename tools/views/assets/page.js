// What both pages have: the data, the theme, the size of the text and the keys.
'use strict';

/**
 * @param {string} id
 * @returns {HTMLElement}
 */
function byId(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/**
 * Strings among the children become text, never markup.
 * @param {string} tag
 * @param {string} className
 * @param {...(Node|string)} children
 * @returns {HTMLElement}
 */
function make(tag, className, ...children) {
  const element = document.createElement(tag);
  if (className) element.className = className;
  element.append(...children);
  return element;
}

/**
 * @param {number} count
 * @param {string} noun
 * @param {string} [plural]
 * @returns {string}
 */
function counted(count, noun, plural = `${noun}s`) {
  return `${count.toLocaleString('en')} ${count === 1 ? noun : plural}`;
}

/** @returns {unknown} What polyc wrote into the page. */
function pageData() {
  return JSON.parse(byId('data').textContent ?? '');
}

/** @type {Map<string, () => void>} What each key does, wherever the focus is. */
const shortcuts = new Map();

/**
 * Adds a line to the list of keys.
 * @param {string[]} keys
 * @param {string} meaning
 */
function describeKeys(keys, meaning) {
  const names = keys.flatMap((key) => [make('kbd', '', key), ' ']);
  byId('key-list').prepend(make('dt', '', ...names), make('dd', '', meaning));
}

/** @param {boolean} dark */
function setTheme(dark) {
  document.documentElement.dataset.theme = dark ? 'dark' : 'light';
  byId('theme').textContent = dark ? 'Light' : 'Dark';
}

/** @param {number} change In pixels. Steps of 4 keep a row a whole number of them high. */
function resizeText(change) {
  const root = document.documentElement;
  const size = parseFloat(getComputedStyle(root).fontSize) + change;
  root.style.fontSize = `${Math.min(36, Math.max(12, size))}px`;
  dispatchEvent(new Event('resize'));
}

function setUpPage() {
  const prefersDark = matchMedia('(prefers-color-scheme: dark)');
  setTheme(prefersDark.matches);
  prefersDark.addEventListener('change', () => setTheme(prefersDark.matches));

  const help = /** @type {HTMLDialogElement} */ (byId('keys'));
  /** @type {[string, string, () => void][]} */
  const controls = [
    ['theme', 't', () => setTheme(document.documentElement.dataset.theme !== 'dark')],
    ['larger', '+=', () => resizeText(4)],
    ['smaller', '-', () => resizeText(-4)],
    ['show-keys', '?', () => help.showModal()],
  ];
  for (const [id, keys, action] of controls) {
    byId(id).addEventListener('click', action);
    for (const key of keys) shortcuts.set(key, action);
  }
  addEventListener('keydown', (event) => {
    // AltGr, which a Portuguese keyboard needs for brackets, may arrive as Ctrl with Alt.
    const isCommand = event.metaKey || (event.ctrlKey && !event.altKey);
    const action = shortcuts.get(event.key);
    if (!action || isCommand || help.open) return;
    event.preventDefault();
    action();
  });
}

setUpPage();
