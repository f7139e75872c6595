// The parts from which the state of a paused program is drawn.
import {make, withAttributes} from '../../views/assets/page.js';

/**
 * A call, the globals, or a piece of the heap.
 * @param {string} kind A class name.
 * @param {string} title
 * @param {number} line Where a call stands, or 0.
 * @param {HTMLElement[]} rows
 * @returns {HTMLElement}
 */
export function box(kind, title, line, rows) {
  const heading = make('h3', '', title);
  if (line > 0)
    heading.append(withAttributes(make('button', '', `line ${line}`), {'data-line': line}));
  return make('section', `box ${kind}`, heading, ...rows);
}

/**
 * @param {string} key Is the same for this variable or cell at the next pause.
 * @param {string} place
 * @param {string} name
 * @param {string} value
 * @returns {HTMLElement}
 */
export function valueRow(key, place, name, value) {
  const row = make('div', 'entry', make('span', 'place', place), make('span', 'name', name),
                   make('span', value === 'unset' ? 'held muted' : 'held', value));
  return withAttributes(row, {'data-key': key});
}
