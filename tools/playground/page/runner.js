// Runs a program in a worker of its own, and moves it forwards and backwards. The page asks for a
// short stretch of work at a time, so to stop a program is just to ask for no more.
import {messageOf} from './workers.js';
/** @import {Methods, State, Stride} from './protocol.js' */
/** @import {Compiler} from './workers.js' */

const STRETCH = {milliseconds: 40, glimpse: 2000, shown: 100_000};
/** A worker that has not finished its stretch so long after Stop is ended. */
const STOPPING_MILLISECONDS = 1500;

/**
 * @typedef {object} RunnerEvents
 * @property {() => Methods['start'][0]} toStart
 * @property {() => number[]} breakpoints
 * @property {(state: State) => void} onState
 * @property {(errors: string) => void} onFailure There is no program to move any more.
 */

export class Runner {
  /**
   * @param {Compiler} worker
   * @param {RunnerEvents} events
   */
  constructor(worker, events) {
    this.worker = worker;
    this.events = events;
    /** @type {State|undefined} The latest, while there is a program. */
    this.state = undefined;
    /** Counts the programs that were dropped, whose answers may still be on their way. */
    this.generation = 0;
    this.isStarted = false;
    /** The moves that were asked for before this count are to pause. */
    this.stops = 0;
    /** @type {Promise<void>} Quick moves wait their turn here, so that no key press is lost. */
    this.moves = Promise.resolve();
    this.pending = 0;
    this.isBackwards = false;
  }

  /** Forgets the program, so that the next move starts it afresh. */
  drop() {
    this.pause();
    ++this.generation;
    this.state = undefined;
    this.isStarted = false;
  }

  pause() {
    ++this.stops;
    if (this.pending === 0 || this.impatience) return;
    this.impatience = setTimeout(
        () => this.worker.abandon('The program was stopped in the middle of a long step.'),
        STOPPING_MILLISECONDS);
  }

  /**
   * @param {Stride} stride
   * @param {boolean} backwards
   */
  move(stride, backwards) {
    const {generation, stops} = this;
    ++this.pending;
    this.moves = this.moves.then(async () => {
      try {
        if (stops === this.stops) await this.carryOut(stride, backwards);
      } catch (error) {
        if (generation !== this.generation) return;
        [this.state, this.isStarted] = [undefined, false];
        this.events.onFailure(messageOf(error));
      } finally {
        --this.pending;
        clearTimeout(this.impatience);
        this.impatience = undefined;
      }
    });
  }

  /**
   * @param {Stride} stride
   * @param {boolean} backwards
   */
  async carryOut(stride, backwards) {
    const {worker, events, generation, stops} = this;
    if (!this.isStarted) {
      this.isStarted = true;
      const {errors} = await worker.ask('start', events.toStart());
      if (errors) throw new Error(errors);
    }
    this.isBackwards = backwards;
    await worker.ask('aim', {stride, backwards, breakpoints: events.breakpoints()});
    for (let isMoving = true; isMoving;) {
      const milliseconds = stops === this.stops ? STRETCH.milliseconds : 0;
      const state = await worker.ask('work', {...STRETCH, milliseconds});
      if (generation !== this.generation) return;
      this.state = state;
      events.onState(state);
      isMoving = state.moving;
    }
  }
}
