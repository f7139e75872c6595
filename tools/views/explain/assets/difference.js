// Finds what a pass changed. Values and blocks are numbered afresh in each version, so two rows
// are the same if they come from one place in the source and differ only in those numbers.
/** @import {Row} from '../../assets/rows.js' */

/**
 * @param {Row} row
 * @returns {string}
 */
function withoutNumbers(row) {
  const text = row.text.replace(/%\d+/g, '%').replace(/(%\w+)\.\d+/g, '$1');
  return `${row.position} ${text.replace(/(?<![%@\w.])b\d+\b/g, 'b')}`;
}

/**
 * The longest subsequence whose first members rise, by patience sorting.
 * @param {[number, number][]} pairs
 * @returns {[number, number][]}
 */
function longestRising(pairs) {
  /** @type {number[]} For each length, the pair that ends the best subsequence of it. */
  const ends = [];
  const before = pairs.map(([value], at) => {
    let [low, high] = [0, ends.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (pairs[ends[middle]][0] < value) low = middle + 1;
      else high = middle;
    }
    ends[low] = at;
    return ends[low - 1] ?? -1;
  });
  const chosen = [];
  for (let at = ends.at(-1) ?? -1; at >= 0; at = before[at]) chosen.push(pairs[at]);
  return chosen.reverse();
}

/**
 * Pairs the nth old row that has a key with the nth new one, and keeps the pairs that are in order.
 * @param {(string|null)[]} oldKeys Null for a row to leave out.
 * @param {(string|null)[]} newKeys
 * @returns {[number, number][]} Ends with the pair just past both lists.
 */
function matchKeys(oldKeys, newKeys) {
  /** @type {Map<string|null, number[]>} */
  const places = new Map();
  for (let at = oldKeys.length - 1; at >= 0; --at) {
    const list = places.get(oldKeys[at]) ?? [];
    list.push(at);
    places.set(oldKeys[at], list);
  }
  places.delete(null);
  /** @type {[number, number][]} */
  const pairs = [];
  newKeys.forEach((key, at) => {
    const old = places.get(key)?.pop();
    if (old !== undefined) pairs.push([old, at]);
  });
  return [...longestRising(pairs), [oldKeys.length, newKeys.length]];
}

/**
 * Matches by the first kind of key, then within the gaps that this leaves by the next.
 * @param {Row[]} before
 * @param {Row[]} after
 * @param {((row: Row) => string|null)[]} keys
 * @returns {Row[]}
 */
function merge(before, after, [key, ...finerKeys]) {
  /** @type {(rows: Row[], mark: Row['mark']) => Row[]} */
  const marked = (rows, mark) => rows.map((row) => (row.text ? {...row, mark} : row));
  if (!key || before.length === 0 || after.length === 0)
    return [...marked(before, 'removed'), ...marked(after, 'added')];
  let [oldDone, newDone] = [0, 0];
  return matchKeys(before.map(key), after.map(key)).flatMap(([old, at]) => {
    const gap = merge(before.slice(oldDone, old), after.slice(newDone, at), finerKeys);
    [oldDone, newDone] = [old + 1, at + 1];
    return at < after.length ? [...gap, after[at]] : gap;
  });
}

/**
 * @param {Row[]} before
 * @param {Row[]} after
 * @returns {Row[]} The rows of `after` with the new ones marked, and the removed ones among them.
 */
export function markChanges(before, after) {
  // Labels have no place in the source, so they are matched once the instructions are.
  const rows = merge(before, after, [
    (row) => (row.position ? withoutNumbers(row) : null),
    withoutNumbers,
    (row) => withoutNumbers({...row, position: 0}),
  ]);
  return rows.some((row) => row.mark) ? rows : merge(before, after, [(row) => row.text]);
}
