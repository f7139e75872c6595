// What the page asks of the compiler, and what it is told. session.cpp answers.
/** @import {VmHelp} from '../../views/assets/meanings.js' */
/** @import {Item, Listing, Source} from '../../views/assets/rows.js' */
/** @import {Explanation} from '../../views/explain/assets/stages.js' */

/**
 * @typedef {object} Program
 * @property {string} file
 * @property {string} language
 * @property {string} text
 * @property {string} level
 * @property {string} cpu
 * @property {string} dialect
 * @property {boolean} strict
 * @property {boolean} check
 *
 * @typedef {object} Language
 * @property {string} name
 * @property {string} title
 * @property {Source['form']} form
 * @property {string[]} extensions
 * @property {string} lineComment
 * @property {string} commentStart
 * @property {string} commentEnd
 *
 * @typedef {{from: number, to: number}} Range Offsets in the editor's text.
 *
 * @typedef {object} Problem An error or a warning.
 * @property {number} from
 * @property {number} to
 * @property {number} line
 * @property {'error'|'warning'} severity
 * @property {string} code
 * @property {string} message
 * @property {string} hint
 * @property {{line: number, text: string}[]} notes
 * @property {Range & {insert: string}} [fix]
 *
 * @typedef {object} Checked
 * @property {number[]} colours For each piece of text: its start, its end and its category.
 * @property {Problem[]} problems
 *
 * @typedef {object} Translation
 * @property {string} text
 * @property {Item[]} [tokens] Only if a front-end reads that language.
 * @property {number[]} origins For each of its lines, the line of the original, or 0.
 * @property {string} notes What may behave differently.
 */

/**
 * @typedef {'instruction'|'line'|'over'|'breakpoint'} Stride
 * @typedef {{name: string, value: string}} Variable
 *
 * @typedef {object} InterpreterState
 * @property {number} depth The number of calls, which may be more than are listed.
 * @property {{name: string, line: number, variables: Variable[]}[]} calls The innermost first.
 * @property {Variable[]} globals
 * @property {string[]} operands Those of the next instruction.
 *
 * @typedef {object} Cell
 * @property {number} offset In its frame or its block. A long one leaves out its middle.
 * @property {string} key
 * @property {string} value
 * @property {string} [target] The key of the cell that it points to.
 *
 * @typedef {{name: string, line: number, instruction: number, first: number, cells: Cell[]}} Frame
 *
 * @typedef {object} MachineState
 * @property {number} sp
 * @property {number} fp
 * @property {number} depth The number of frames, which may be more than are listed.
 * @property {Frame[]} frames The innermost first.
 * @property {Cell[]} globals
 * @property {{name: string, cells: Cell[]}[]} heap
 * @property {number} heapCount
 *
 * @typedef {object} State A program at rest has `interpreter` or `machine`.
 * @property {boolean} moving
 * @property {boolean} ended
 * @property {number} status
 * @property {number} steps
 * @property {number} line
 * @property {number|null} instruction The next one's number in its listing.
 * @property {string} output The last `glimpse` bytes while it moves, and then the last `shown`.
 * @property {number} omitted The bytes of output before those.
 * @property {string} errors
 * @property {InterpreterState} [interpreter]
 * @property {MachineState} [machine]
 */

/**
 * For each method, its request and its answer. `hover` and `complete` are about the text that was
 * checked last. `aim` begins a move of the program that was started, and `work` goes on with it.
 * @typedef {{
 *   catalogue: [{}, {languages: Language[], targets: string[][], cpus: string[], vmHelp: VmHelp}],
 *   open: [{file: string, bytes: number[]}, {text: string, language: string}],
 *   check: [{program: Program}, Checked],
 *   hover: [{offset: number}, Range & {code: string, summary: string, comment: string} | null],
 *   complete: [{offset: number}, Range & {options: {label: string, detail: string}[]}],
 *   explain: [{program: Program}, Explanation],
 *   list: [{program: Program, backend: string}, Listing|null],
 *   translate: [{program: Program, language: string}, Translation],
 *   start: [{program: Program, engine: string, input: string, arguments: string[]},
 *           {errors: string}],
 *   aim: [{stride: Stride, backwards: boolean, breakpoints: number[]}, null],
 *   work: [{milliseconds: number, glimpse: number, shown: number}, State],
 * }} Methods
 */

export {};
