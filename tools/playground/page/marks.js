// What the page draws on the editor's text: colours, the lit line, the line that runs next, and
// breakpoints. Each moves with the text as that is edited.
import {RangeSet, StateEffect, StateField} from '@codemirror/state';
import {EditorView, gutter, GutterMarker} from '@codemirror/view';
import {make} from '../../views/assets/page.js';
/** @import {Decoration} from '@codemirror/view' */
/** @import {EditorState, Range, RangeValue, Text} from '@codemirror/state' */

/** @template {RangeValue} Mark */
class Marks {
  constructor() {
    /** @type {import('@codemirror/state').StateEffectType<RangeSet<Mark>>} */
    this.effect = StateEffect.define();
    /** @type {StateField<RangeSet<Mark>>} */
    this.field = StateField.define({
      create: () => RangeSet.empty,
      update: (marks, {effects, changes}) =>
        effects.find((effect) => effect.is(this.effect))?.value ?? marks.map(changes),
    });
  }

  /** @param {Range<Mark>[]} ranges */
  replace(ranges) {
    return this.effect.of(RangeSet.of(ranges, true));
  }
}

/** @type {Marks<Decoration>} */
export const colours = new Marks();
/** @type {Marks<Decoration>} */
export const litLine = new Marks();
/** @type {Marks<Decoration>} */
export const nextLine = new Marks();
/** @type {Marks<GutterMarker>} */
export const breakpoints = new Marks();

export const breakpointDot = new class extends GutterMarker {
  toDOM() {
    return make('span', 'breakpoint');
  }
}();

/**
 * @template {RangeValue} Mark
 * @param {Text} text
 * @param {number[]} lines Those that the text does not have are left out.
 * @param {Mark} mark
 * @returns {Range<Mark>[]}
 */
export function atLines(text, lines, mark) {
  return lines.filter((line) => line >= 1 && line <= text.lines)
      .map((line) => mark.range(text.line(line).from));
}

/**
 * @param {EditorState} state
 * @returns {number[]}
 */
export function breakpointLines(state) {
  const lines = new Set();
  for (const cursor = state.field(breakpoints.field).iter(); cursor.value; cursor.next())
    lines.add(state.doc.lineAt(cursor.from).number);
  return [...lines];
}

/** @param {(view: EditorView, line: {from: number}) => boolean} onGutterClick */
export function markExtensions(onGutterClick) {
  return [
    [colours, litLine, nextLine].map(({field}) => [field, EditorView.decorations.from(field)]),
    breakpoints.field,
    gutter({
      class: 'breakpoints',
      renderEmptyElements: true,
      markers: ({state}) => RangeSet.of(atLines(state.doc, breakpointLines(state), breakpointDot)),
      domEventHandlers: {mousedown: onGutterClick},
    }),
  ];
}
