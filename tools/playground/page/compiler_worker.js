// A worker that holds the compiler. Its first message is the WebAssembly module, and each later one
// is a request.
import createPolyc from 'polyc-wasm';
/** @import {Polyc} from 'polyc-wasm' */

const TOO_DEEP = 'This program is nested too deeply for a browser, which has only a small stack. ' +
    'Split its longest expression or its deepest block, or use polyc on the command line.';

/** @type {WebAssembly.Module} */
let module;
/** @type {Promise<Polyc>|undefined} */
let compiler;
let lastComplaint = '';

/** @returns {Promise<Polyc>} */
function instantiate() {
  return new Promise((resolve, reject) => {
    createPolyc({
      instantiateWasm: (imports, done) => {
        WebAssembly.instantiate(module, imports).then(done, reject);
        return {};
      },
      locateFile: (name) => name,
      printErr: (text) => (lastComplaint = text),
    }).then(resolve, reject);
  });
}

/**
 * @param {Polyc} polyc
 * @param {string} request
 * @returns {string}
 */
function answer(polyc, request) {
  const bytes = new TextEncoder().encode(request);
  // Each call may make the memory grow, which replaces HEAPU8.
  const room = polyc._polyc_request(bytes.length);
  polyc.HEAPU8.set(bytes, room);
  const start = polyc._polyc_answer();
  return new TextDecoder().decode(polyc.HEAPU8.subarray(start, polyc.HEAPU8.indexOf(0, start)));
}

addEventListener('message', async ({data}) => {
  if (data instanceof WebAssembly.Module) {
    module = data;
    return;
  }
  try {
    postMessage({answer: answer(await (compiler ??= instantiate()), data)});
  } catch (error) {
    // The compiler was cut off halfway, so the next request gets a fresh one.
    compiler = undefined;
    const isTooDeep = /call stack|too much recursion/.test(String(error));
    postMessage({failure: isTooDeep ? TOO_DEEP : `polyc failed: ${lastComplaint || error}`});
  }
});
