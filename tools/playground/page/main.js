// Unpacks the compiler, and starts the page.
import {learnVmInstructions} from '../../views/assets/meanings.js';
import {byId, pageData, setUpPage} from '../../views/assets/page.js';
import {unpack} from './packing.js';
import {Playground} from './playground.js';
import {Compiler, Helper, messageOf} from './workers.js';
/** @import {Example} from './programs.js' */

/** @typedef {Record<'wasm'|'compilerWorker'|'graphWorker', string> & {examples: Example[]}} Data */

async function start() {
  setUpPage();
  const {wasm, compilerWorker, graphWorker, examples} = /** @type {Data} */ (pageData());
  const module = await WebAssembly.compile(await (await unpack(wasm)).arrayBuffer());
  const workers = {
    checker: new Compiler(compilerWorker, module),
    compiler: new Compiler(compilerWorker, module),
    runner: new Compiler(compilerWorker, module),
    graphviz: new Helper(graphWorker),
  };
  // Asking both starts both at once.
  const [catalogue] = await Promise.all(
      [workers.checker, workers.compiler].map((worker) => worker.ask('catalogue', {})));
  learnVmInstructions(catalogue.vmHelp);
  const playground = new Playground(workers, catalogue, examples);
  await playground.programs.begin();
  await playground.settled;
  byId('starting').remove();
  return playground;
}

const started = start();
started.catch((error) => {
  byId('starting').textContent = `The playground could not start: ${messageOf(error)}\n` +
      'It needs a browser from 2023 or later, with WebAssembly allowed.';
});
// The tests and the benchmark wait for this.
Object.assign(globalThis, {started});
