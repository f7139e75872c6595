// Says what the instruction on a line of code does, in a caption over its pane.
import {IR_MEANINGS, ROUTINE_MEANINGS, X86_CONDITIONS, X86_LANES, X86_LANEWISE, X86_MEANINGS}
  from './glossary.js';
import {make, withAttributes} from './page.js';
/** @import {Form} from './rows.js' */

/**
 * @typedef {{name: string, text: string, detail?: string}} Meaning
 * @typedef {Record<string, [string, string, string]>} VmHelp A form, a meaning and a stack.
 */

const LONGEST_OPERAND = 40;

/** @type {VmHelp} */
let vmHelp = {};

/** @param {VmHelp} help */
export function learnVmInstructions(help) {
  vmHelp = help;
}

/**
 * The word may be the user's, such as `constructor`, which every object inherits.
 * @template Entry
 * @param {Record<string, Entry>} table
 * @param {string} word
 * @returns {Entry|undefined}
 */
function lookUp(table, word) {
  return Object.hasOwn(table, word) ? table[word] : undefined;
}

/**
 * @param {string} sentence
 * @param {string[]} operands
 * @returns {string}
 */
function withOperands(sentence, operands) {
  return sentence.replace(
      /\$(\d)/g, (_, number) => operands[number - 1]?.slice(0, LONGEST_OPERAND) || 'its operand');
}

/**
 * @param {string} line
 * @returns {Meaning|undefined}
 */
function irMeaning(line) {
  const [, name = '', type = '', rest = ''] =
      /^\s*(?:public |external |%.*? = )?([a-z]+)\b(?!:) ?((?:[if]\d+\w*|ptr)\b)?(.*)/.exec(line) ??
      [];
  const routine = name === 'runtime' && lookUp(ROUTINE_MEANINGS, rest.replace(/\(.*/, ''));
  if (routine) return {name, text: `Calls the runtime, which ${routine}.`};
  const sentence = lookUp(IR_MEANINGS, name);
  if (!sentence) return undefined;
  const operands = rest.replace(/ [#;].*/, '').split(',').map((operand) => operand.trim());
  const lanes = /x(\d+)$/.exec(type)?.[1];
  return {
    name,
    text: withOperands(sentence, operands),
    detail: lanes && `${type} is a vector: it holds ${lanes} numbers, each in a lane.`,
  };
}

/**
 * @param {string} name
 * @param {string[]} operands
 * @returns {string|undefined} For the uses that do not mean what they seem to.
 */
function x86Idiom(name, [first, second, third = second]) {
  const routine = name === 'call' && lookUp(ROUTINE_MEANINGS, first.replace(/^\$?polyc_/, ''));
  if (routine) return `Calls the runtime, which ${routine}.`;
  if (first !== second || second !== third) return undefined;
  if (/^v?p?xor/.test(name)) return `Sets ${first} to zero, in fewer bytes than a move would.`;
  return name === 'test' ? `Compares ${first} with zero, and sets the flags.` : undefined;
}

/**
 * @param {string} name Without the `v` of AVX.
 * @returns {string|undefined}
 */
function x86Sentence(name) {
  const [, test = '', suffix = ''] = /^(j|set|cmov)(\w+)$/.exec(name) ?? [];
  const condition = lookUp(X86_CONDITIONS, suffix);
  if (condition) return X86_MEANINGS[test].replace('$c', condition);
  const [, stem = '', lanes = ''] = /^(\w+)(pd)$/.exec(name) ?? /^p(\w+)([bwdq])$/.exec(name) ?? [];
  return lookUp(X86_MEANINGS, name) ?? lookUp(X86_LANEWISE, stem)?.replace('$l', X86_LANES[lanes]);
}

/**
 * @param {string} line
 * @returns {Meaning|undefined}
 */
function x86Meaning(line) {
  const [, name = '', rest = ''] = /^(?:\S+:)?\s*([a-z]\w*)\b(?!:)([^;]*)/.exec(line) ?? [];
  const operands = rest.split(',').map(
      (operand) => operand.trim().replace(/^(?:\w+ )?\[(.*)\]$/, 'the memory at $1'));
  const sentence = x86Sentence(name.replace(/^v/, ''));
  if (!sentence) return undefined;
  const hasVectorRegister = /^[xy]mm/.test(operands[0]) && !name.includes('comi');
  return {
    name,
    text: x86Idiom(name, operands) ?? withOperands(sentence, operands),
    detail: hasVectorRegister ? `The result goes to ${operands[0]}.` : undefined,
  };
}

/**
 * @param {string} line
 * @returns {Meaning|undefined}
 */
function vmMeaning(line) {
  const mnemonic = /^\s*(?:\w+\s*:\s*)?([a-z]+)\b(?!\s*:)/i.exec(line)?.[1] ?? '';
  const help = lookUp(vmHelp, mnemonic.toLowerCase());
  return help && {name: help[0], text: help[1], detail: help[2]};
}

/**
 * @param {Form} form
 * @param {string} line
 * @returns {Meaning|undefined} Nothing for a line without an instruction.
 */
export function meaningOf(form, line) {
  if (form === 'symbols') return undefined;
  return {ir: irMeaning, x86: x86Meaning, vm: vmMeaning}[form](line.slice(0, 500));
}

export class Caption {
  constructor() {
    this.element = withAttributes(make('p', 'caption'), {role: 'status', hidden: ''});
  }

  /**
   * @param {Meaning|undefined} meaning Nothing hides the caption.
   * @param {Element} [row] The caption keeps to the edge of the pane that is further from it.
   */
  show(meaning, row) {
    const {element} = this;
    element.hidden = !meaning;
    if (!meaning || !row || !element.parentElement) return;
    element.replaceChildren(make('code', '', meaning.name), ' ', meaning.text,
                            make('div', 'muted', meaning.detail ?? ''));
    const pane = element.parentElement.getBoundingClientRect();
    element.classList.toggle(
        'above', row.getBoundingClientRect().top > pane.top + 0.55 * pane.height);
  }
}
