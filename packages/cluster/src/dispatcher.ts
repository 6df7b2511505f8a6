import { type Handle, type Submission, splitInput, unpackError } from "@ewald/executor";
import { decode, encode } from "./codec.ts";
import type { Reply, Request } from "./protocol.ts";
import type { Posting, RunStore } from "./run-store.ts";
import { addStatistics, type TaskStatistics } from "./statistics.ts";

/** Past this, a task is what kills its workers, or Redis keeps throwing it away. */
const MOST_SENDS = 8;

/** Tasks go to Redis together up to these limits, beyond which the first would keep a worker waiting. */
const BATCH = { tasks: 64, bytes: 2 ** 20 };

interface Pending {
  readonly id: string;
  readonly request: Request;
  readonly handles: Handle[];
  readonly sent: { times: number; inputBytes: number; sharedBytes: number };
  /** Absent while the task is on its way to Redis. */
  posting?: Posting;
  resolve(output: unknown): void;
  reject(error: unknown): void;
}

const sharedIdsOf = (tasks: readonly Pending[]): string[] =>
  tasks.flatMap(({ handles }) => handles.map(({ sharedId }) => sharedId));

/** Holds each task until its one reply is in, and sends it again whenever Redis has lost it. */
export class Dispatcher {
  readonly statistics = new Map<string, TaskStatistics>();
  readonly #store: RunStore;
  readonly #pending = new Map<string, Pending>();
  readonly #unsent: Pending[] = [];
  /**
   * Batches go out in turn, so that a shared value is uploaded once and only one is in memory at a time. The tasks that come
   * meanwhile make the next.
   */
  #sending: Promise<void> = Promise.resolve();
  #count = 0;

  constructor(store: RunStore) {
    this.#store = store;
  }

  get busy(): boolean {
    return this.#pending.size > 0;
  }

  submit<Output>(name: string, input: object): Submission<Output> {
    const id = String(this.#count++);
    const output = new Promise<Output>((resolve, reject) => {
      const { values, handles } = splitInput(input);
      const task: Pending = {
        id,
        request: { task: name, values, handles: handles.map(([property, { sharedId }]) => [property, sharedId]) },
        handles: handles.map(([, handle]) => handle),
        sent: { times: 0, inputBytes: 0, sharedBytes: 0 },
        resolve,
        reject,
      };
      this.#pending.set(id, task);
      this.#enqueue(task);
    });
    return { output, cancel: async () => void this.#fail(id, new Error("The task was cancelled.")) };
  }

  /** Settles a task if its reply is there. */
  async collect(id: string): Promise<void> {
    try {
      const bytes = await this.#store.takeReply(id);
      const task = this.#pending.get(id);
      if (!bytes || !task) return;
      const reply = decode(bytes) as Reply;
      if ("error" in reply) throw unpackError(reply.error);
      const { output, seconds, fetchedBytes } = reply;
      const { inputBytes, sharedBytes } = task.sent;
      const sizes = { inputBytes, sharedBytes, fetchedBytes, outputBytes: bytes.length };
      addStatistics(this.statistics, task.request.task, { count: 1, seconds, longestSeconds: seconds, ...sizes });
      this.#pending.delete(id);
      task.resolve(output);
    } catch (error) {
      this.#fail(id, error);
    }
  }

  /** A worker replies before it ends its job, so a task with neither a job nor a reply is lost. Returns the job that waits while no worker has any. */
  async recover(): Promise<string | undefined> {
    const tasks = [...this.#pending.values()].filter(({ posting }) => posting);
    const { queued, untaken } = await this.#store.renew(tasks.map(({ posting }) => posting as Posting));
    const ended = tasks.filter((_, i) => !queued[i]);
    await Promise.all(ended.map(({ id }) => this.collect(id)));
    for (const task of ended) this.#enqueue(task);
    return untaken;
  }

  async failAll(error: unknown): Promise<void> {
    await Promise.all([...this.#pending.keys()].map((id) => this.#fail(id, error)));
  }

  #enqueue(task: Pending): void {
    task.posting = undefined;
    this.#unsent.push(task);
    this.#sending = this.#sending.then(async () => {
      const tasks = this.#unsent.splice(0, BATCH.tasks);
      await this.#send(tasks).catch((error) => tasks.forEach(({ id }) => void this.#fail(id, error)));
    });
  }

  async #send(tasks: readonly Pending[]): Promise<void> {
    await this.#store.verify(sharedIdsOf(tasks));
    const requests = new Map<string, Buffer>();
    let bytes = 0;
    for (const task of tasks) {
      if (!this.#pending.has(task.id)) continue;
      const request = await this.#prepare(task).catch((error) => void this.#fail(task.id, error));
      if (!request) continue;
      requests.set(task.id, request);
      bytes += request.length + task.sent.sharedBytes;
      if (bytes < BATCH.bytes) continue;
      await this.#post(requests);
      bytes = 0;
    }
    if (requests.size > 0) await this.#post(requests);
  }

  /** Uploads what the task shares, and encodes the rest. */
  async #prepare({ request, handles, sent }: Pending): Promise<Buffer> {
    if (++sent.times > MOST_SENDS) {
      const message = `Task "${request.task}" was lost ${MOST_SENDS} times. Its workers die, or Redis is short of memory.`;
      throw Object.assign(new Error(message), { tag: "worker-died" });
    }
    const bytes = encode(request);
    sent.inputBytes += bytes.length;
    for (const handle of handles) {
      const uploaded = await this.#store.upload(handle);
      sent.sharedBytes += uploaded;
      if (uploaded > 0) this.#store.evict(sharedIdsOf([...this.#pending.values()]));
    }
    return bytes;
  }

  /** Empties `requests`. */
  async #post(requests: Map<string, Buffer>): Promise<void> {
    for (const posting of await this.#store.post(requests)) {
      const task = this.#pending.get(posting.id);
      if (task) task.posting = posting;
      else await this.#store.withdraw(posting);
    }
    requests.clear();
  }

  async #fail(id: string, error: unknown): Promise<void> {
    const task = this.#pending.get(id);
    this.#pending.delete(id);
    task?.reject(error);
    if (task?.posting) await this.#store.withdraw(task.posting);
  }
}
