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
 * @property {string} text
 * @property {Item[]} tokens
 * @property {{severity: string, line: number, text: string}[]} diagnostics
 *
 * @typedef {[string, RegExp][]} Colouring Class names with their patterns; the first to match wins.
 */

const STRING = /"(?:[^"\\]|\\.)*"/;
const NUMBER = /(?<![\w.$])-?\d[\w.]*(?:[+-]\d+)?/;

/** @type {Record<'ir'|'x86'|'vm', Colouring>} */
const COLOURINGS = {
  symbols: [
    ['comment', /^place .*|^\d+:\d+/],
    ['value', /(?<=^\S+ +)\S+/],
  ],
  ir: [
    ['value', /%(?:"(?:[^"\\]|\\.)*")?[\w.]*/],
    ['label', /@(?:"(?:[^"\\]|\\.)*"|[\w.]+)|^\w+:/],
    ['string', STRING],
    ['type', /\b(?:void|i8|i32|i64|f64|ptr)\b/],
    ['keyword', /^(?:public |external )?[a-z]+|(?<=^ {4}(?:%\S+ = )?)[a-z]+/],
    ['literal', /\b(?:null|inf|nan)\b/],
    ['literal', NUMBER],
  ],
  x86: [
    ['string', /"[^"]*"|'[^']*'/],
    ['comment', /;.*/],
    ['label', /^\S+:/],
    ['keyword', /(?<=^(?:\.P\d+:)?\s*)[a-z]\w*/],
    ['type', /\b(?:byte|[dqo]?word)\b/],
    ['value', /(?<![\w.$])(?:[er]?(?:[a-d]x|[sd]i|[sb]p)|[a-d]l|[sd]il|r\d+[bwd]?|xmm\d+)\b/],
    ['literal', NUMBER],
  ],
  vm: [
    ['string', STRING],
    ['comment', /\/\/.*/],
    ['label', /^\S+:/],
    ['keyword', /(?<=^(?:\S+:)?\s*)[a-z]\w*/],
    ['literal', NUMBER],
  ],
};

/** @type {Record<string, string>} By the kind of a token. */
const TOKEN_CLASSES = {
  keyword: 'keyword', integer: 'literal', real: 'literal', character: 'string', string: 'string',
};

/** A longer row is shown without colour, and a deeper node without more indentation. */
const LONGEST_COLOURED = 2000;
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

/**
 * @param {Omit<Listing, 'instructions'>} listing
 * @param {Colouring} colouring
 * @returns {Row[]}
 */
function listingRows(listing, colouring) {
  const paint = painterOf(colouring);
  const texts = listing.text.split('\n');
  const origins = listing.origins.split(' ').map(Number);
  /** @type {Row[]} */
  const rows = [];
  for (let at = 0; at + 2 < origins.length; at += 3) {
    const [count, line, position] = origins.slice(at, at + 3);
    for (const text of texts.slice(rows.length, rows.length + count))
      rows.push({text, line, position, paint: () => paint(text)});
  }
  return rows;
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
 * @param {Source} source
 * @returns {Row[]}
 */
function sourceRows(source) {
  const texts = source.text.replace(/\n$/, '').split('\n');
  /** @type {Item[][]} */
  const tokens = texts.map(() => []);
  for (const token of source.tokens) tokens[token[2] - 1]?.push(token);
  const errors = source.diagnostics.filter(({severity}) => severity === 'error');
  const faulty = new Set(errors.map(({line}) => line));
  const paintIr =
      source.tokens.length === 0 && painterOf([['comment', /[#;].*/], ...COLOURINGS.ir]);
  return texts.map((text, at) => ({
    text,
    line: at + 1,
    mark: faulty.has(at + 1) ? 'faulty' : undefined,
    paint: () => (paintIr ? paintIr(text) : paintSource(text, tokens[at])),
  }));
}

/**
 * @param {Item[]} tokens
 * @returns {Row[]}
 */
function tokenRows(tokens) {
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
function treeRows(nodes) {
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
