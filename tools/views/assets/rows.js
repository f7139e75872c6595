// Turns polyc's data into rows for a pane, and colours them.

/**
 * @typedef {[string, string]} Piece A class name, and text.
 *
 * @typedef {object} Row
 * @property {string} text
 * @property {number} line The source line that it came from, or 0.
 * @property {number} [position] The exact place in the source.
 * @property {'added'|'removed'|'faulty'} [mark]
 * @property {() => Piece[]} paint Called only for the rows in view.
 * @property {Form} [form] The kind of code that it is a line of.
 *
 * @typedef {'symbols'|'ir'|'x86'|'vm'} Form
 *
 * @typedef {[string, string, number, number, number]} Item
 *     A token or a node: kind, text, line, bytes before it in the line, depth.
 *
 * @typedef {object} Listing
 * @property {string} text
 * @property {string} origins For each run of rows: its length, source line and position.
 * @property {number} instructions
 *
 * @typedef {object} Source
 * @property {string} file
 * @property {string} language
 * @property {'source'|'ir'|'vm'} form
 * @property {string} text
 * @property {Item[]} tokens
 * @property {{severity: string, line: number, text: string}[]} diagnostics
 *
 * @typedef {[string, RegExp][]} Colouring Class names with their patterns; the first to match wins.
 */

const STRING = /"(?:[^"\\]|\\.)*"/;
const NUMBER = /(?<![\w.$])-?\d[\w.]*(?:[+-]\d+)?/;

/** @type {Record<Form, Colouring>} */
const COLOURINGS = {
  symbols: [
    ['comment', /^place .*|^\d+:\d+/],
    ['value', /(?<=^\S+ +)\S+/],
  ],
  ir: [
    ['comment', /[#;].*/],
    ['value', /%(?:"(?:[^"\\]|\\.)*")?[\w.]*/],
    ['label', /@(?:"(?:[^"\\]|\\.)*"|[\w.]+)|^\w+:/],
    ['string', STRING],
    ['type', /\b(?:void|(?:i8|i32|i64|f64)(?:x\d+)?|ptr)\b/],
    ['keyword', /^(?:public |external )?[a-z]+|(?<=^ {4}(?:%\S+ = )?)[a-z]+/],
    ['literal', /\b(?:null|inf|nan)\b/],
    ['literal', NUMBER],
  ],
  x86: [
    ['string', /"[^"]*"|'[^']*'/],
    ['comment', /;.*/],
    ['label', /^\S+:/],
    ['keyword', /(?<=^(?:\.P\d+:)?\s*)[a-z]\w*/],
    ['type', /\b(?:byte|[dqoy]?word)\b/],
    ['value', /(?<![\w.$])(?:[er]?(?:[a-d]x|[sd]i|[sb]p)|[a-d]l|[sd]il|r\d+[bwd]?|[xy]mm\d+)\b/],
    ['literal', NUMBER],
  ],
  vm: [
    ['string', STRING],
    ['comment', /(?:\/\/|#).*/],
    ['label', /^\S+:/],
    ['keyword', /(?<=^(?:\S+:)?\s*)[a-z]\w*/],
    ['literal', NUMBER],
  ],
};

/** @type {Colouring} */
const C_COLOURING = [
  ['string', /"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)'/],
  ['comment', /\/\/.*/],
  ['keyword', /^#\w+|\b(?:break|const|continue|do|else|extern|for|goto|if|return|sizeof|static)\b/],
  ['keyword', /\b(?:bool|char|double|int|long|signed|typedef|unsigned|void|while)\b/],
  ['literal', /\b(?:\d[\d.e]*|true|false|NULL)\b/],
];

/** @type {Record<string, string>} By the kind of a token. */
const TOKEN_CLASSES = {
  keyword: 'keyword', integer: 'literal', real: 'literal', character: 'string', string: 'string',
};

/** A longer row is shown without colour, and a deeper node without more indentation. */
export const LONGEST_COLOURED = 2000;
const DEEPEST_INDENTED = 40;

/**
 * @param {Colouring} colouring
 * @returns {(text: string) => Piece[]}
 */
function painterOf(colouring) {
  const pattern = new RegExp(colouring.map(([, part]) => `(${part.source})`).join('|'), 'g');
  return (text) => {
    /** @type {Piece[]} */
    const pieces = [];
    let done = 0;
    for (const match of text.matchAll(pattern)) {
      const [className] = colouring[match.slice(1).findIndex((group) => group !== undefined)];
      pieces.push(['', text.slice(done, match.index)], [className, match[0]]);
      done = match.index + match[0].length;
    }
    return [...pieces, ['', text.slice(done)]];
  };
}

export const PAINTERS = {
  symbols: painterOf(COLOURINGS.symbols),
  ir: painterOf(COLOURINGS.ir),
  x86: painterOf(COLOURINGS.x86),
  vm: painterOf(COLOURINGS.vm),
};

/**
 * @param {Omit<Listing, 'instructions'>} listing
 * @param {Form} form
 * @returns {Row[]}
 */
export function listingRows(listing, form) {
  const paint = PAINTERS[form];
  const texts = listing.text.split('\n');
  const origins = listing.origins.split(' ').map(Number);
  /** @type {Row[]} */
  const rows = [];
  for (let at = 0; at + 2 < origins.length; at += 3) {
    const [count, line, position] = origins.slice(at, at + 3);
    for (const text of texts.slice(rows.length, rows.length + count))
      rows.push({text, line, position, form, paint: () => paint(text)});
  }
  return rows;
}

/**
 * @param {Row[]} rows A listing of IR or of VM code.
 * @returns {number[]} The index of the row of each instruction.
 */
export function instructionRows(rows) {
  const instruction = /^\t|^ {4}(?!%(?:"(?:[^"\\]|\\.)*")?[\w.]* = slot )/;
  return rows.flatMap(({text}, at) => (instruction.test(text) ? [at] : []));
}

/**
 * Colours a source line by the lexer's own tokens, so the page needs to know no language. What
 * lies between tokens is white space or a comment.
 * @param {string} text
 * @param {Item[]} tokens
 * @returns {Piece[]}
 */
function paintSource(text, tokens) {
  const encoder = new TextEncoder();
  const bytes = encoder.encode(text);
  /** @type {Piece[]} */
  const pieces = [];
  let done = 0;
  /** @type {(className: string, end: number) => void} */
  const take = (className, end) => {
    if (end <= done) return;
    pieces.push([className, new TextDecoder().decode(bytes.subarray(done, end))]);
    done = end;
  };
  for (const [kind, spelling, , start] of tokens) {
    take('comment', start);
    take(TOKEN_CLASSES[kind] ?? '', start + encoder.encode(spelling).length);
  }
  take('comment', bytes.length);
  return pieces;
}

/**
 * @param {Omit<Source, 'file'|'language'>} source
 * @returns {Row[]}
 */
export function sourceRows(source) {
  const texts = source.text.replace(/\n$/, '').split('\n');
  /** @type {Item[][]} */
  const tokens = texts.map(() => []);
  for (const token of source.tokens) tokens[token[2] - 1]?.push(token);
  const errors = source.diagnostics.filter(({severity}) => severity === 'error');
  const faulty = new Set(errors.map(({line}) => line));
  const form = source.form === 'source' ? undefined : source.form;
  return texts.map((text, at) => ({
    text,
    line: at + 1,
    form,
    mark: faulty.has(at + 1) ? 'faulty' : undefined,
    paint: () => (form === 'ir' ? PAINTERS.ir(text) : paintSource(text, tokens[at])),
  }));
}

/**
 * @param {{text: string, origins: number[], tokens?: Item[]}} translation C has no tokens.
 * @returns {Row[]} Rows that carry the lines of the original.
 */
export function translatedRows({text, origins, tokens}) {
  const paintC = painterOf(C_COLOURING);
  const rows = sourceRows({form: 'source', text, tokens: tokens ?? [], diagnostics: []});
  return rows.map((row, at) => ({
    ...row,
    line: origins[at] ?? 0,
    paint: tokens ? row.paint : () => paintC(row.text),
  }));
}

/**
 * @param {Item[]} tokens
 * @returns {Row[]}
 */
export function tokenRows(tokens) {
  return tokens.map(([kind, text, line]) => ({
    text,
    line,
    paint: () => [['muted', kind.padEnd(10)], [TOKEN_CLASSES[kind] ?? '', text]],
  }));
}

/**
 * @param {Item[]} nodes
 * @returns {Row[]}
 */
export function treeRows(nodes) {
  return nodes.map(([kind, text, line, , depth]) => ({
    text,
    line,
    paint: () => [
      ['guide', '\u2502 '.repeat(Math.min(depth, DEEPEST_INDENTED))],
      ['muted', depth > DEEPEST_INDENTED ? `[${depth}] ` : ''],
      ['type', kind],
      [TOKEN_CLASSES[kind] ?? '', text === kind ? '' : ` ${text}`],
    ],
  }));
}
