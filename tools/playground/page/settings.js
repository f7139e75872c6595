// The menus and boxes that choose how the program is compiled and run. Each has the id of its
// member of `Work`.
import {addDialog, byId, fillMenu, pick} from '../../views/assets/page.js';
/** @import {Work} from './work.js' */

const NAMES =
    /** @type {const} */ (['level', 'cpu', 'dialect', 'strict', 'check', 'engine', 'arguments']);
/** @typedef {Pick<Work, typeof NAMES[number]>} Values */

export class Settings {
  /**
   * @param {string[]} cpus The usual one comes first.
   * @param {() => void} onChange
   */
  constructor(cpus, onChange) {
    fillMenu(/** @type {HTMLSelectElement} */ (byId('cpu')), cpus.map((name) => [name]));
    const dialog = addDialog('options', 'Options', byId('option-list'));
    byId('option-list').hidden = false;
    byId('show-options').addEventListener('click', () => dialog.showModal());
    for (const name of NAMES) byId(name).addEventListener('change', onChange);
  }

  /** @returns {Values} */
  get values() {
    const entries = NAMES.map((name) => {
      const control = /** @type {HTMLInputElement} */ (byId(name));
      return [name, control.type === 'checkbox' ? control.checked : control.value];
    });
    return Object.fromEntries(entries);
  }

  set values(values) {
    for (const name of NAMES) {
      const [control, value] = [byId(name), values[name]];
      if (control instanceof HTMLSelectElement) {
        control.selectedIndex =
            Math.max(0, [...control.options].findIndex((it) => it.defaultSelected));
        pick(control, String(value));
      } else {
        Object.assign(control, typeof value === 'boolean' ? {checked: value} : {value});
      }
    }
  }
}
