// What every page has: the data, the theme, the size of the text and the keys.

/**
 * @param {string} id
 * @returns {HTMLElement}
 */
export function byId(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/**
 * Strings among the children become text, never markup.
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {string} className
 * @param {...(Node|string)} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function make(tag, className, ...children) {
  const element = document.createElement(tag);
  if (className) element.className = className;
  element.append(...children);
  return element;
}

/**
 * @template {Element} Made
 * @param {Made} element
 * @param {Record<string, string|number|boolean>} attributes
 * @returns {Made}
 */
export function withAttributes(element, attributes) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  return element;
}

/**
 * @param {string} tag
 * @param {Record<string, string|number>} attributes
 * @returns {SVGElement}
 */
export function makeShape(tag, attributes) {
  return withAttributes(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes);
}

/**
 * @param {string} id
 * @param {string} text
 * @param {string} title Says what it does.
 * @param {() => void} action
 * @returns {HTMLButtonElement}
 */
export function makeButton(id, text, title, action) {
  const button = withAttributes(make('button', '', text), {id, title});
  if (!/\w\w/.test(text)) button.setAttribute('aria-label', title);
  button.addEventListener('click', action);
  return button;
}

/**
 * @param {string} id
 * @param {string} label For screen readers.
 * @param {() => void} onChange
 * @returns {HTMLSelectElement}
 */
export function makeMenu(id, label, onChange) {
  const menu = withAttributes(make('select', ''), {id, 'aria-label': label});
  menu.addEventListener('change', onChange);
  return menu;
}

/**
 * Chooses that value if the menu has it.
 * @param {HTMLSelectElement} menu
 * @param {string} value
 */
export function pick(menu, value) {
  if ([...menu.options].some((option) => option.value === value)) menu.value = value;
}

/**
 * Gives a menu new options, and keeps its choice if that is among them.
 * @param {HTMLSelectElement} menu
 * @param {string[][]} options Each is a value, and then its text if that differs.
 */
export function fillMenu(menu, options) {
  const chosen = menu.value;
  const made = options.map(([value, text]) => new Option(text ?? value, value));
  if (made.length !== menu.length || made.some((option, at) => !option.isEqualNode(menu[at])))
    menu.replaceChildren(...made);
  pick(menu, chosen);
}

/**
 * @param {number} count
 * @param {string} noun
 * @returns {string}
 */
export function counted(count, noun) {
  return `${NUMBERS.format(count)} ${noun}${count === 1 ? '' : 's'}`;
}

const NUMBERS = new Intl.NumberFormat('en');

/** @returns {unknown} What was written into the page. */
export function pageData() {
  return JSON.parse(byId('data').textContent ?? '');
}

/** @type {Map<string, () => void>} What each key does, unless text is being typed. */
export const shortcuts = new Map();

const keyList = make('dl', '');

/**
 * Adds a line to the list of keys.
 * @param {string[]} keys
 * @param {string} meaning
 */
export function describeKeys(keys, meaning) {
  const names = keys.flatMap((key) => [make('kbd', '', key), ' ']);
  keyList.append(make('dt', '', ...names), make('dd', '', meaning));
}

/**
 * @param {string} id
 * @param {string} title
 * @param {Node} content
 * @returns {HTMLDialogElement}
 */
export function addDialog(id, title, content) {
  const close = withAttributes(make('form', '', make('button', '', 'Close')), {method: 'dialog'});
  const dialog = make('dialog', '', make('header', '', make('h2', '', title), close), content);
  return document.body.appendChild(withAttributes(dialog, {id, 'aria-label': title}));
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

/** @param {KeyboardEvent} event */
function onShortcut(event) {
  // AltGr, which a Portuguese keyboard needs for brackets, may arrive as Ctrl with Alt.
  const isCommand = event.metaKey || (event.ctrlKey && !event.altKey);
  const isTaken = event.target instanceof Element &&
      event.target.closest('dialog, input, textarea, [contenteditable]');
  const action = shortcuts.get(event.key);
  if (!action || isCommand || isTaken) return;
  event.preventDefault();
  action();
}

/** Fills the element `looks` with the controls that every page has. */
export function setUpPage() {
  const help = addDialog('keys', 'Keys', keyList);
  const isDark = () => document.documentElement.dataset.theme === 'dark';
  /** @type {[string, string, string, string, () => void][]} */
  const controls = [
    ['smaller', 'A\u2212', 'Smaller text', '-', () => resizeText(-4)],
    ['larger', 'A+', 'Larger text', '+=', () => resizeText(4)],
    ['theme', 'Dark', 'Light or dark', 't', () => setTheme(!isDark())],
    ['show-keys', 'Keys', 'The keys', '?', () => help.showModal()],
  ];
  for (const [id, text, title, keys, action] of controls) {
    byId('looks').append(makeButton(id, text, `${title} (${keys[0]})`, action));
    for (const key of keys) shortcuts.set(key, action);
  }
  addEventListener('keydown', onShortcut);

  const prefersDark = matchMedia('(prefers-color-scheme: dark)');
  setTheme(prefersDark.matches);
  prefersDark.addEventListener('change', () => setTheme(prefersDark.matches));

  describeKeys(['Tab'], 'Go to the next pane or control');
  describeKeys(['\u2191', '\u2193'], 'Move in a pane, and light what shares that source line');
  describeKeys(['n', 'p'], 'Go to the next or previous lit place in a pane');
  describeKeys(['Esc'], 'Light nothing');
  describeKeys(['+', '-'], 'Larger or smaller text');
  describeKeys(['t'], 'Light or dark');
}
