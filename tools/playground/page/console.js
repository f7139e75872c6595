// The pane with a program's input and its output.
import {counted, make, withAttributes} from '../../views/assets/page.js';

/** A browser is slow to lay out more. */
const MOST_LINES = 2000;

/** @param {string} text */
function lastLines(text) {
  return text.split('\n').slice(-MOST_LINES).join('\n');
}

export class ConsolePane {
  constructor() {
    this.input = withAttributes(make('textarea', ''), {
      id: 'input', spellcheck: false, autocapitalize: 'off', placeholder: 'What the program reads',
    });
    this.omitted = make('p', 'omitted');
    this.output = withAttributes(make('span', ''), {id: 'output'});
    this.errors = withAttributes(make('span', ''), {id: 'errors'});
    this.screen = withAttributes(make('pre', '', this.omitted, this.output, this.errors),
                                 {'tabindex': 0, 'role': 'group', 'aria-label': 'Output'});
    this.element = make('div', 'console',
        make('label', '', make('h3', '', 'Input'), this.input),
        make('div', '', make('h3', '', 'Output'), this.screen));
  }

  /** Nothing here comes from a source line. */
  light() {}

  /** @param {{output?: string, omitted?: number, errors?: string}} printed */
  show({output = '', omitted = 0, errors = ''}) {
    const shown = lastLines(output);
    const hidden = omitted + new TextEncoder().encode(output.slice(0, -shown.length)).length;
    this.omitted.textContent = hidden > 0 ? `${counted(hidden, 'earlier byte')} not shown` : '';
    this.output.textContent = shown;
    this.errors.textContent = lastLines(errors);
    // The start of an error says more than its end.
    const {screen} = this;
    screen.scrollTop =
        errors ? this.errors.offsetTop - screen.clientHeight / 4 : screen.scrollHeight;
  }
}
