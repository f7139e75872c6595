// Draws the VM's memory: the stack with its top uppermost, a box for each frame, and then the heap.
// An arrow leads from each pointer to its cell.
import {counted, make, makeShape} from '../../views/assets/page.js';
import {box, valueRow} from './boxes.js';
/** @import {Row} from '../../views/assets/rows.js' */
/** @import {Cell, Frame, MachineState} from './protocol.js' */

const MOST_ARROWS = 60;
/** The arrows take turns at so many distances from the cells. */
const ARROW_LANES = 4;

/**
 * The back end notes the variable's name beside each access to a cell.
 * @param {Row[]} rows
 * @param {'l'|'g'} kind Local or global.
 * @returns {[number, string][]} The offsets of the cells, and their names.
 */
function notedNames(rows, kind) {
  const direct = new RegExp(`^\\t(?:push|store)${kind} (-?\\d+) +// (?!code#)(.+)`);
  const byAddress = new RegExp(`^\\tpush${kind === 'l' ? 'f' : 'g'}p +// (?!code#)(.+)`);
  return rows.flatMap(({text}, at) => {
    const [, offset, name] = direct.exec(text) ?? [];
    if (name) return [[Number(offset), name]];
    const array = byAddress.exec(text)?.[1];
    const isMoved = rows[at + 2]?.text === '\tpadd' && /^\tpushi (\d+)$/.exec(rows[at + 1].text);
    return array ? [[isMoved ? Number(isMoved[1]) : 0, array]] : [];
  });
}

/**
 * @param {Frame[]} frames
 * @param {Row[]} rows
 * @param {number[]} rowOf
 * @returns {Map<string, Set<string>>} By the cells' keys. Variables may take turns in one cell.
 */
function namesOfCells(frames, rows, rowOf) {
  /** @type {Map<string, Set<string>>} */
  const names = new Map();
  /** @type {(first: number, noted: [number, string][]) => void} */
  const add = (first, noted) => noted.forEach(([offset, name]) => {
    const key = String(first + offset);
    names.set(key, (names.get(key) ?? new Set()).add(name.replace(/^the /, '')));
  });
  add(0, notedNames(rows, 'g'));
  for (const {instruction, first} of frames) {
    // Empty lines stand between the functions.
    const row = rowOf[instruction] ?? 0;
    const start = rows.findLastIndex(({text}, at) => at <= row && !text);
    const end = rows.findIndex(({text}, at) => at > row && !text);
    add(first, notedNames(rows.slice(start + 1, end < 0 ? undefined : end), 'l'));
  }
  return names;
}

/**
 * @param {Cell[]} cells
 * @param {(cell: Cell) => string} placeOf
 * @param {Map<string, Set<string>>} names
 * @returns {HTMLElement[]}
 */
function cellRows(cells, placeOf, names) {
  return cells.flatMap((cell, at) => {
    const row =
        valueRow(cell.key, placeOf(cell), [...names.get(cell.key) ?? []].join(', '), cell.value);
    if (cell.target) row.dataset.target = cell.target;
    const skipped = cell.offset - (cells[at - 1]?.offset ?? -1) - 1;
    return skipped > 0 ? [make('p', 'more', counted(skipped, 'more cell')), row] : [row];
  });
}

/**
 * @param {MachineState} machine
 * @param {Row[]} rows The VM code.
 * @param {number[]} rowOf The row of each instruction.
 * @returns {HTMLElement[]}
 */
export function machineBoxes({sp, fp, depth, frames, globals, heap, heapCount}, rows, rowOf) {
  const names = namesOfCells(frames, rows, rowOf);
  /** @type {(cells: Cell[]) => HTMLElement[]} */
  const stackRows = (cells) => cellRows(
      cells, ({key}) => (key === String(fp) ? `fp \u2192 ${key}` : key), names).reverse();

  /** @type {HTMLElement[]} */
  const boxes = [make('h3', 'part', 'Stack ', make('span', 'muted', `sp ${sp} \u00b7 fp ${fp}`))];
  frames.forEach(({name, line, cells}, at) => {
    const title = name || (at + 1 === depth ? 'Outside any call' : 'A call');
    boxes.push(box(at === 0 ? 'innermost' : '', title, line, stackRows(cells)));
  });
  if (depth > frames.length)
    boxes.push(make('p', 'more', counted(depth - frames.length, 'more frame')));
  if (globals.length > 0) boxes.push(box('', 'Globals', 0, stackRows(globals)));

  if (heapCount > 0)
    boxes.push(make('h3', 'part', 'Heap ', make('span', 'muted', counted(heapCount, 'block'))));
  for (const {name, cells} of heap)
    boxes.push(box('heap', name, 0, cellRows(cells, ({offset}) => String(offset), names)));
  if (heapCount > heap.length)
    boxes.push(make('p', 'more', counted(heapCount - heap.length, 'more block')));
  return boxes;
}

/** @param {HTMLElement} memory Holds the boxes, and has a margin on its right for the arrows. */
export function drawArrows(memory) {
  memory.querySelector('svg')?.remove();
  const frame = memory.getBoundingClientRect();
  const picture = makeShape('svg', {'aria-hidden': 'true'});
  const pointers = [...memory.querySelectorAll('[data-target]')].slice(0, MOST_ARROWS);
  pointers.forEach((pointer, at) => {
    const target = memory.querySelector(`[data-key="${pointer.getAttribute('data-target')}"]`);
    if (!target) return;
    const [from, to] = [pointer, target].map((row) => row.getBoundingClientRect());
    const x = from.right - frame.left;
    const [start, end] = [from, to].map(({top, height}) => top + height / 2 - frame.top);
    const lane = x + (frame.right - from.right) * (0.5 + 0.5 * (at % ARROW_LANES) / ARROW_LANES);
    const turn = 4 * Math.sign(end - start);
    picture.append(
        makeShape('circle', {cx: x - 5, cy: start, r: 2.5}),
        makeShape('path', {d: `M${x - 5} ${start} H${lane - 4} q4 0 4 ${turn} V${end - turn} ` +
                              `q0 ${turn} -4 ${turn} H${x + 4}`}),
        makeShape('polygon', {points: `${x + 1},${end} ${x + 8},${end - 4} ${x + 8},${end + 4}`}));
  });
  if (picture.hasChildNodes()) memory.append(picture);
}
