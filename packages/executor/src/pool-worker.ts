import { ByteCache, type CacheOptions } from "./byte-cache.ts";
import { Mailbox } from "./mailbox.ts";
import { unpackError } from "./packed-error.ts";
import { sizeOf, trimViews } from "./plain-data.ts";
import type { Call, Connect, Connection, Reply } from "./protocol.ts";
import { splitInput } from "./shared.ts";

const ATTEMPTS = 3;
const START_SECONDS = 60;
const TWICE = "A worker called serveTasks twice. Call it once, with all the tasks.";

/** One place in a pool. Its worker starts on first use, runs one task at a time, and is replaced if it dies. */
export class PoolWorker {
  readonly #connect: Connect;
  /** The shared values that the worker holds. */
  readonly #held: ByteCache<null>;
  #connection?: Connection;
  #mailbox?: Mailbox;
  #listener?: (reply: Reply | Error) => void;
  #closed = false;

  constructor(connect: Connect, options: CacheOptions) {
    this.#connect = connect;
    this.#held = new ByteCache(options);
  }

  async run(task: string, input: object): Promise<unknown> {
    try {
      for (let attempt = 1; ; attempt++) {
        if (this.#closed) throw new Error("The executor is closed.");
        const failedStart = this.#connection ? undefined : await this.#start();
        const reply = failedStart ?? (await this.#send(task, input));
        if ("output" in reply) return reply.output;
        if (!(reply instanceof Error)) throw "error" in reply ? unpackError(reply.error) : new Error(TWICE);
        if (attempt < ATTEMPTS || this.#closed) continue;
        const what = failedStart ? "failed to start" : "died";
        const message = `A worker ${what} ${ATTEMPTS} times on task "${task}": ${reply.message}`;
        throw Object.assign(new Error(message, { cause: reply }), { tag: "worker-died" });
      }
    } finally {
      this.#listener = undefined;
      this.#connection?.keepAlive?.(false);
    }
  }

  /** Hands over a task of a burst among so many `workers`, and returns a function that waits for its end. */
  begin(task: string, input: object, workers: number): () => Promise<unknown> {
    if (!this.#connection) {
      const output = this.run(task, input);
      output.catch(() => {});
      return () => output;
    }
    const reply = this.#send(task, input, workers);
    const mailbox = this.#mailbox as Mailbox;
    return async () => {
      if (mailbox.collect()) return;
      this.#connection?.keepAlive?.(true);
      const outcome = await reply;
      this.#connection?.keepAlive?.(false);
      if (outcome instanceof Error) await this.run(task, input);
      else if ("error" in outcome) throw unpackError(outcome.error);
    };
  }

  forget(id: string): void {
    if (this.#held.delete(id)) this.#connection?.postMessage({ forget: [id] });
  }

  async close(): Promise<void> {
    this.#closed = true;
    await this.#drop(new Error("The executor is closed."));
  }

  /** Resolves to the cause if the worker does not come up. */
  async #start(): Promise<Error | undefined> {
    const connection: Connection = this.#connect(
      (reply) => connection === this.#connection && this.#listener?.(reply),
      (cause) => connection === this.#connection && this.#drop(cause),
    );
    this.#connection = connection;
    const timer = setTimeout(
      () => this.#drop(new Error(`it did not call serveTasks within ${START_SECONDS} s.`)),
      START_SECONDS * 1000,
    );
    const reply = await this.#nextReply();
    clearTimeout(timer);
    return reply instanceof Error ? reply : undefined;
  }

  /** `burstOf` is the number of workers if the task is part of a burst. */
  #send(task: string, input: object, burstOf?: number): Promise<Reply | Error> | Error {
    const connection = this.#connection;
    if (!connection) return new Error("it stopped as soon as it had started.");
    const { values, handles } = splitInput(input);
    const loaded = new Map<string, unknown>();
    for (const [, { sharedId, load }] of handles)
      if (this.#held.get(sharedId) === undefined && !loaded.has(sharedId)) loaded.set(sharedId, load());
    const ids = handles.map(([property, { sharedId }]): [string, string] => [property, sharedId]);
    const call: Call = { task, values, handles: ids, remember: [...loaded] };
    if (burstOf && loaded.size === 0 && this.#mailbox?.post(JSON.stringify(call))) return this.#nextReply();
    this.#mailbox?.dismiss();
    this.#mailbox = undefined;
    const mailbox = burstOf ? Mailbox.create(burstOf) : undefined;
    connection.postMessage({ forget: [], run: trimViews(call), mailbox: mailbox?.memory });
    this.#mailbox = mailbox;
    // Only now does the worker hold them: loading or cloning may have thrown.
    for (const [id, value] of loaded) this.#held.set(id, null, sizeOf(value));
    const forget = [...this.#held.evict(ids.map(([, id]) => id)).keys()];
    if (forget.length > 0) connection.postMessage({ forget });
    connection.keepAlive?.(!burstOf);
    return this.#nextReply();
  }

  #nextReply(): Promise<Reply | Error> {
    return new Promise((resolve) => {
      this.#listener = resolve;
    });
  }

  #drop(cause: Error): unknown {
    const connection = this.#connection;
    this.#connection = undefined;
    this.#mailbox = undefined;
    this.#held.clear();
    this.#listener?.(cause);
    return connection?.terminate();
  }
}
