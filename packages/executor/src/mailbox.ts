/** Milliseconds that a worker watches for the next task of a burst, and that the caller watches for a task's end. */
const PATIENCE = 20;

/**
 * Microseconds of that watch for which all the threads together spin, before they sleep. A container may have a quota
 * of far fewer cores than it sees, which many spinning threads would use up.
 */
const SPINNING = 4000;

const BYTES = 2048;
const [STATE, SPIN, LENGTH, TEXT] = [0, 1, 2, 3];

/**
 * POSTED: the worker has a task. AWAITED: a message is to tell of its end. WATCHING: the worker is ready for the next.
 * AWAY: it has gone back to its messages for good. A new mailbox is POSTED, since its first task comes with it.
 */
const [POSTED, AWAITED, WATCHING, AWAY] = [0, 1, 2, 3];

/**
 * Hands short tasks to one worker through shared memory. That takes microseconds, where a message takes a tenth of a
 * millisecond.
 */
export class Mailbox {
  readonly #cells: Int32Array;
  readonly #text: Uint16Array;

  constructor(readonly memory: SharedArrayBuffer) {
    this.#cells = new Int32Array(memory, 0, TEXT);
    this.#text = new Uint16Array(memory, 4 * TEXT);
  }

  /** For the caller, in a pool of so many `workers`. */
  static create(workers: number): Mailbox {
    const mailbox = new Mailbox(new SharedArrayBuffer(BYTES));
    mailbox.#cells[SPIN] = SPINNING / workers;
    return mailbox;
  }

  /** For the caller. False if the worker is not watching or the text is too long. */
  post(text: string): boolean {
    if (text.length > this.#text.length) return false;
    for (let i = 0; i < text.length; i++) this.#text[i] = text.charCodeAt(i);
    this.#cells[LENGTH] = text.length;
    return this.#change(WATCHING, POSTED);
  }

  /** For the caller: whether the posted task has ended well by now or soon. If not, a message will tell. */
  collect(): boolean {
    this.#watchWhile(POSTED);
    return !this.#change(POSTED, AWAITED) && Atomics.load(this.#cells, STATE) !== AWAITED;
  }

  /** For the caller, before it sends a message. */
  dismiss(): void {
    this.#change(WATCHING, AWAY);
  }

  /** For the worker: the next task, or nothing if it is dismissed or none comes soon. */
  take(): string | undefined {
    this.#watchWhile(WATCHING);
    if (this.#change(WATCHING, AWAY) || Atomics.load(this.#cells, STATE) === AWAY) return undefined;
    return Reflect.apply(String.fromCharCode, undefined, this.#text.subarray(0, this.#cells[LENGTH]));
  }

  /** For the worker: ends the task. False if the caller must be told by a message, as it always is of a failure. */
  finish(succeeded: boolean): boolean {
    const before = Atomics.exchange(this.#cells, STATE, succeeded ? WATCHING : AWAITED);
    Atomics.notify(this.#cells, STATE);
    return before === POSTED && succeeded;
  }

  #change(from: number, to: number): boolean {
    if (Atomics.compareExchange(this.#cells, STATE, from, to) !== from) return false;
    Atomics.notify(this.#cells, STATE);
    return true;
  }

  #watchWhile(state: number): void {
    const start = performance.now();
    for (let turn = 1; Atomics.load(this.#cells, STATE) === state; turn++) {
      // Reading the clock allocates, so it is read seldom.
      if (turn % 1024 !== 0) continue;
      const waited = performance.now() - start;
      if (waited >= PATIENCE) return;
      if (1000 * waited > this.#cells[SPIN]) Atomics.wait(this.#cells, STATE, state, PATIENCE - waited);
    }
  }
}
