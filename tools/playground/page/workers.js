// The page's side of its workers. All that may take long is done there, so the page never freezes.
import {unpack} from './packing.js';
/** @import {Methods} from './protocol.js' */

/** A worker that takes longer over one request is ended, and the next request gets a new one. */
const PATIENCE_SECONDS = 30;

export class Helper {
  /**
   * @param {string} packedScript
   * @param {unknown} [greeting] The first message of each new worker.
   */
  constructor(packedScript, greeting) {
    this.packedScript = packedScript;
    this.greeting = greeting;
    /** @type {Promise<string>|undefined} */
    this.address = undefined;
    /** @type {Worker|undefined} */
    this.worker = undefined;
    /** @type {Promise<unknown>} Requests wait here, so that the worker has one at a time. */
    this.queue = Promise.resolve();
    /** @type {((error: Error) => void)|undefined} Fails the request that the worker has. */
    this.reject = undefined;
  }

  /**
   * @param {string} request
   * @returns {Promise<string>}
   */
  send(request) {
    const answer = this.queue.then(() => this.exchange(request));
    this.queue = answer.catch(() => {});
    return answer;
  }

  /** @param {string} why Ends the worker, whatever it is doing. */
  abandon(why) {
    this.worker?.terminate();
    this.worker = undefined;
    this.reject?.(new Error(why));
  }

  async start() {
    this.address ??= unpack(this.packedScript).then(
        (script) => URL.createObjectURL(new Blob([script], {type: 'text/javascript'})));
    const worker = new Worker(await this.address);
    worker.onerror =
        (event) => this.abandon(`The browser stopped a worker. ${event.message ?? ''}`);
    if (this.greeting) worker.postMessage(this.greeting);
    return worker;
  }

  /**
   * @param {string} request
   * @returns {Promise<string>}
   */
  async exchange(request) {
    const worker = (this.worker ??= await this.start());
    const timer = setTimeout(
        () => this.abandon(`This took over ${PATIENCE_SECONDS} seconds, and was given up.`),
        1000 * PATIENCE_SECONDS);
    try {
      return await new Promise((resolve, reject) => {
        this.reject = reject;
        worker.onmessage =
            ({data}) => (data.failure ? reject(new Error(data.failure)) : resolve(data.answer));
        worker.postMessage(request);
      });
    } finally {
      clearTimeout(timer);
    }
  }
}

export class Compiler extends Helper {
  /**
   * @template {keyof Methods} Method
   * @param {Method} method
   * @param {Methods[Method][0]} request
   * @returns {Promise<Methods[Method][1]>}
   */
  async ask(method, request) {
    // Half of a UTF-16 pair is no character, and the compiler would refuse the whole request.
    const text = JSON.stringify({method, ...request}, (_, value) => (
      typeof value === 'string' ? value.replace(/\p{Surrogate}/gu, '\ufffd') : value));
    const answer = JSON.parse(await this.send(text));
    if (answer?.failure) throw new Error(answer.failure);
    return answer;
  }
}

/**
 * @param {() => Promise<void>} work
 * @returns {() => Promise<void>} Calls it. Calls that come meanwhile lead to just one more.
 */
export function oneAtATime(work) {
  /** @type {Promise<void>|undefined} */
  let busy;
  let isWanted = false;
  const loop = async () => {
    try {
      while (isWanted) {
        isWanted = false;
        await work();
      }
    } finally {
      busy = undefined;
    }
  };
  return () => {
    isWanted = true;
    return (busy ??= loop());
  };
}

/**
 * @param {unknown} error
 * @returns {string}
 */
export function messageOf(error) {
  return error instanceof Error ? error.message : String(error);
}
