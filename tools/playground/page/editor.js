// The source's pane: CodeMirror, with all that it knows of a language coming from the compiler.
import {autocompletion} from '@codemirror/autocomplete';
import {defaultKeymap, history, historyKeymap, indentWithTab} from '@codemirror/commands';
import {bracketMatching} from '@codemirror/language';
import {setDiagnostics} from '@codemirror/lint';
import {searchKeymap} from '@codemirror/search';
import {EditorState} from '@codemirror/state';
import {Decoration, EditorView, hoverTooltip, keymap, lineNumbers, tooltips}
  from '@codemirror/view';
import {meaningOf} from '../../views/assets/meanings.js';
import {make} from '../../views/assets/page.js';
import {PAINTERS} from '../../views/assets/rows.js';
import {atLines, breakpointDot, breakpointLines, breakpoints, colours, litLine, markExtensions,
  nextLine} from './marks.js';
/** @import {Range} from '@codemirror/state' */
/** @import {Tooltip, ViewUpdate} from '@codemirror/view' */
/** @import {CompletionContext} from '@codemirror/autocomplete' */
/** @import {Checked, Language, Problem} from './protocol.js' */
/** @import {Compiler} from './workers.js' */

/** The class for each `lsp::Category`, in its order. Variables and operators stay plain. */
const CATEGORIES =
    ['', 'parameter', 'value', 'label', 'keyword', 'type', '', 'literal', 'string', 'comment'].map(
        (name) => name && Decoration.mark({class: name}));
const LIT = Decoration.line({class: 'lit'});
const NEXT = Decoration.line({class: 'next'});

/**
 * @typedef {object} EditorEvents
 * @property {() => void} onEdit
 * @property {(line: number) => void} onChoose The cursor has moved to this line.
 * @property {() => void} onBreakpoints
 * @property {() => Promise<void>} whenChecked Waits until the compiler has seen the latest text.
 */

export class Editor {
  /**
   * @param {Compiler} compiler
   * @param {EditorEvents} events
   */
  constructor(compiler, events) {
    this.compiler = compiler;
    this.events = events;
    /** @type {Language|undefined} */
    this.language = undefined;
    this.element = make('div', 'pane');
    this.view = new EditorView({parent: this.element});
    this.litLine = 0;
  }

  /**
   * Starts afresh, with nothing to undo.
   * @param {string} text
   * @param {number[]} lines Those with breakpoints.
   */
  load(text, lines) {
    /** @type {(view: EditorView, line: {from: number}) => boolean} */
    const onGutterClick = (_, {from}) => this.toggleBreakpoint(from);
    const extensions = [
      markExtensions(onGutterClick),
      lineNumbers({domEventHandlers: {mousedown: onGutterClick}}),
      history(),
      bracketMatching(),
      EditorView.lineWrapping,
      tooltips({parent: document.body}),
      hoverTooltip((_, offset) => this.hover(offset)),
      // A list that opened by itself would take the Enter that was meant to end the line.
      autocompletion(
          {override: [(it) => this.complete(it)], activateOnTyping: false, icons: false}),
      keymap.of([...defaultKeymap, ...historyKeymap, ...searchKeymap, indentWithTab]),
      EditorState.languageData.of(() => [{commentTokens: this.commentTokens}]),
      EditorView.contentAttributes.of({'aria-label': 'Source'}),
      EditorView.updateListener.of((update) => this.onUpdate(update)),
    ];
    this.view.setState(EditorState.create({doc: text, extensions}));
    this.litLine = 0;
    this.setBreakpoints(lines);
  }

  get text() {
    return this.view.state.doc.toString();
  }

  get commentTokens() {
    const {form, lineComment, commentStart, commentEnd} = this.language ?? {};
    if (form !== 'source') return {line: form === 'vm' ? '//' : '#'};
    return {line: lineComment, block: commentStart && {open: commentStart, close: commentEnd}};
  }

  /** @param {ViewUpdate} update */
  onUpdate({docChanged, selectionSet, state}) {
    if (docChanged) {
      this.litLine = -1; // The mark has moved with the text, so it must be set again.
      this.events.onEdit();
    }
    if (docChanged || selectionSet)
      this.events.onChoose(state.doc.lineAt(state.selection.main.head).number);
  }

  get breakpoints() {
    return breakpointLines(this.view.state);
  }

  /** @param {number[]} lines */
  setBreakpoints(lines) {
    const {view} = this;
    view.dispatch({effects: breakpoints.replace(atLines(view.state.doc, lines, breakpointDot))});
  }

  /** @param {number} [offset] In the line that gets a breakpoint, or loses it. */
  toggleBreakpoint(offset = this.view.state.selection.main.head) {
    const line = this.view.state.doc.lineAt(offset).number;
    const others = this.breakpoints.filter((other) => other !== line);
    this.setBreakpoints(this.breakpoints.includes(line) ? others : [...others, line]);
    this.events.onBreakpoints();
    return true;
  }

  /** @param {number} line */
  light(line) {
    if (line === this.litLine) return;
    this.litLine = line;
    const {state} = this.view;
    const marks = atLines(state.doc, [line], LIT);
    const hasCursor =
        this.view.hasFocus && state.doc.lineAt(state.selection.main.head).number === line;
    const scroll =
        hasCursor ? [] : marks.map(({from}) => EditorView.scrollIntoView(from, {yMargin: 30}));
    this.view.dispatch({effects: [litLine.replace(marks), ...scroll]});
  }

  /** @param {number} line The one that runs next, or 0. */
  point(line) {
    this.view.dispatch({effects: nextLine.replace(atLines(this.view.state.doc, [line], NEXT))});
  }

  /** @param {number} offset */
  goTo(offset) {
    const anchor = Math.min(offset, this.view.state.doc.length);
    this.view.dispatch({selection: {anchor}, scrollIntoView: true});
    this.view.focus();
  }

  /** @param {NonNullable<Problem['fix']>} fix */
  repair(fix) {
    this.view.dispatch({changes: fix, selection: {anchor: fix.from + fix.insert.length}});
    this.view.focus();
  }

  /** @param {Checked} checked For the text as it is now. */
  decorate({colours: numbers, problems}) {
    const {state} = this.view;
    const marks = this.patternMarks();
    for (let at = 0; at < numbers.length; at += 3) {
      const mark = CATEGORIES[numbers[at + 2]];
      if (mark && numbers[at] < numbers[at + 1])
        marks.push(mark.range(numbers[at], numbers[at + 1]));
    }
    const diagnostics = problems.filter(({line}) => line > 0).map(
        ({from, to, severity, message, hint}) =>
          ({from, to, severity, message: hint ? `${message}\n${hint}` : message}));
    this.view.dispatch({effects: colours.replace(marks)}, setDiagnostics(state, diagnostics));
  }

  /**
   * IR text and VM code have no front-end, so they are coloured as in their panes. The compiler
   * knows better which words of VM code are instructions and labels.
   * @returns {Range<Decoration>[]}
   */
  patternMarks() {
    const form = this.language?.form ?? 'source';
    if (form === 'source') return [];
    const marks = [];
    let from = 0;
    for (const line of this.view.state.doc.iterLines()) {
      for (const [name, {length}] of PAINTERS[form](line)) {
        if (name && length > 0 && (form === 'ir' || !['keyword', 'label'].includes(name)))
          marks.push(Decoration.mark({class: name}).range(from, from + length));
        from += length;
      }
      ++from;
    }
    return marks;
  }

  /**
   * @param {number} offset
   * @returns {Promise<Tooltip|null>}
   */
  async hover(offset) {
    /** @type {(code: string, ...lines: string[]) => Tooltip} */
    const tooltip = (code, ...lines) => {
      const dom =
          make('div', 'hover', make('code', '', code), ...lines.map((it) => make('p', '', it)));
      return {pos: offset, above: true, create: () => ({dom})};
    };
    if (this.language?.form === 'ir') {
      const meaning = meaningOf('ir', this.view.state.doc.lineAt(offset).text);
      return meaning ? tooltip(meaning.name, meaning.text) : null;
    }
    await this.events.whenChecked();
    const found = await this.compiler.ask('hover', {offset}).catch(() => null);
    return found &&
        {...tooltip(found.code, found.summary, found.comment), pos: found.from, end: found.to};
  }

  /** @param {CompletionContext} context */
  async complete({pos}) {
    await this.events.whenChecked();
    return this.compiler.ask('complete', {offset: pos}).catch(() => null);
  }
}
