// The list of errors and warnings under the editor.
import {counted, make, withAttributes} from '../../views/assets/page.js';
/** @import {Editor} from './editor.js' */
/** @import {Problem} from './protocol.js' */

const MOST_LISTED = 20;

export class ProblemList {
  /** @param {Editor} editor */
  constructor(editor) {
    this.editor = editor;
    this.element = withAttributes(make('div', ''), {'id': 'problems', 'aria-live': 'polite'});
    /** A repair fits only the text that it was found in. */
    this.text = '';
  }

  /**
   * @param {Problem[]} problems
   * @returns {string} How many there are, in words.
   */
  show(problems) {
    this.text = this.editor.text;
    const errors = problems.filter(({severity}) => severity === 'error');
    const warnings = problems.filter(({severity}) => severity === 'warning');
    const listed = [...errors, ...warnings].slice(0, MOST_LISTED);
    this.element.replaceChildren(...listed.map((problem) => this.draw(problem)));
    return [errors.length && counted(errors.length, 'error'),
            warnings.length && counted(warnings.length, 'warning')].filter(Boolean).join(', ');
  }

  /** @param {string} message What kept the compiler from answering. */
  showFailure(message) {
    this.element.replaceChildren(make('div', 'problem error', make('p', 'message', message)));
  }

  /**
   * @param {Problem} problem
   * @returns {HTMLElement}
   */
  draw({from, line, severity, code, message, hint, notes, fix}) {
    const text = make('button', 'message', make('b', '', `Line ${line}: `), message,
        ...notes.map((note) => make('span', 'note', `Line ${note.line}: ${note.text}`)));
    if (hint) text.append(make('span', 'hint', make('b', '', 'Hint: '), hint));
    text.title = `${severity}: ${code}`;
    text.addEventListener('click', () => this.editor.goTo(from));
    const element = make('div', `problem ${severity}`, text);
    if (fix) {
      element.appendChild(make('button', 'repair', 'Repair')).addEventListener('click', () => {
        if (this.editor.text === this.text) this.editor.repair(fix);
      });
    }
    return element;
  }
}
