// assemble.js WASM_FOLDER PAGE: bundles the page's scripts and styles, and writes them into one
// file with the compiler, Graphviz and the examples.
import {build} from 'esbuild';
import {readdirSync, readFileSync, renameSync, writeFileSync} from 'node:fs';
import path from 'node:path';
import process from 'node:process';
import {fileURLToPath} from 'node:url';
import {gzipSync} from 'node:zlib';
/** @import {Example} from './page/programs.js' */

const here = path.dirname(fileURLToPath(import.meta.url));
const [wasmFolder, page] = process.argv.slice(2).map((name) => path.resolve(name));
const EXAMPLE_FOLDERS = ['tasks', 'specialities', 'low-level'];

/** @type {Set<string>} The folders of the packages that went into the page. */
const packages = new Set();

/**
 * @param {string} name A file of the folder `page`.
 * @returns {Promise<string>} It and all that it imports.
 */
async function bundle(name) {
  const {outputFiles, metafile} = await build({
    absWorkingDir: here,
    entryPoints: [`page/${name}`],
    alias: {'polyc-wasm': path.join(wasmFolder, 'polyc.mjs')},
    define: {'import.meta.url': '"about:blank"'}, // Nothing is ever loaded from beside a script.
    bundle: true,
    minify: true,
    metafile: true,
    write: false,
  });
  for (const input of Object.keys(metafile.inputs)) {
    const folder = /^node_modules\/(?:@[^/]+\/)?[^/]+/.exec(input);
    if (folder) packages.add(path.join(here, folder[0]));
  }
  return outputFiles[0].text;
}

/** @param {string|Uint8Array} content */
function packed(content) {
  return gzipSync(content, {level: 9}).toString('base64');
}

/** @returns {Example[]} */
function examples() {
  return EXAMPLE_FOLDERS.flatMap((name) => {
    const folder = path.join(here, '../../examples', name);
    const files = readdirSync(folder).sort();
    /** @type {(file: string) => string} */
    const read = (file) =>
      (files.includes(file) ? readFileSync(path.join(folder, file), 'utf8') : '');
    return files.filter((file) => !/\.(?:in|out)$/.test(file)).map(
        (file) => ({file, text: read(file), input: read(`${path.parse(file).name}.in`)}));
  });
}

/** @returns {string} The licence of each package. Those with the same text share it. */
function licences() {
  /** @type {Map<string, string[]>} */
  const users = new Map();
  for (const folder of [...packages].sort()) {
    const {name, license} = JSON.parse(readFileSync(path.join(folder, 'package.json'), 'utf8'));
    const file = readdirSync(folder).find((other) => other.startsWith('LICENSE'));
    const text = file ? readFileSync(path.join(folder, file), 'utf8') : `${license} licence\n`;
    users.set(text, [...users.get(text) ?? [], name]);
  }
  const own = readFileSync(path.join(here, '../../LICENSE'), 'utf8');
  const texts = [...users].map(([text, names]) => `${names.join(', ')}\n\n${text}`);
  return [`polyc\n\n${own}`, ...texts].join('\n\n').replaceAll('--', '- -');
}

const data = {
  wasm: packed(readFileSync(path.join(wasmFolder, 'polyc.wasm'))),
  compilerWorker: packed(await bundle('compiler_worker.js')),
  graphWorker: packed(await bundle('graph_worker.js')),
  examples: examples(),
};
/** @type {Record<string, string>} */
const parts = {
  style: await bundle('playground.css'),
  script: await bundle('main.js'),
  data: JSON.stringify(data).replaceAll('<', '\\u003c'),
  licences: licences(),
};
const template = readFileSync(path.join(here, 'page/playground.html'), 'utf8');
writeFileSync(`${page}.new`, template.replace(/{{(\w+)}}/g, (_, name) => parts[name]));
renameSync(`${page}.new`, page);
