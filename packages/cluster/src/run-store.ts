import { randomUUID } from "node:crypto";
import { ByteCache, type Handle } from "@ewald/executor";
import { Queue } from "bullmq";
import type { ChainableCommander, Redis } from "ioredis";
import { encode } from "./codec.ts";
import { redisFailure, replies } from "./connection.ts";
import { type ClusterOptions, timingOf } from "./options.ts";
import {
  expireQueue,
  inputField,
  PREFIX,
  queueName,
  replyField,
  runKey,
  sharedField,
  type Ticket,
  versionOf,
} from "./protocol.ts";

export interface StoreOptions extends ClusterOptions {
  /** Bytes of shared values that a run keeps in Redis: 1 GiB by default, and always those of unfinished tasks. */
  redisBytes?: number;
}

/** One sending of a task. */
export interface Posting {
  readonly id: string;
  readonly jobId: string;
}

/** Everything that one coordinator keeps in Redis. */
export class RunStore {
  readonly #run = randomUUID();
  readonly key = runKey(this.#run);
  readonly #redis: Redis;
  readonly #options: ClusterOptions;
  readonly #queue: Queue<Ticket>;
  readonly #uploaded: ByteCache<null>;
  readonly #expiry: number;
  #jobs = 0;

  constructor(redis: Redis, options: StoreOptions) {
    this.#redis = redis;
    this.#options = options;
    this.#expiry = timingOf(options).expiry;
    this.#uploaded = new ByteCache({ cacheBytes: options.redisBytes ?? 2 ** 30 });
    this.#queue = new Queue(queueName(versionOf(options)), {
      connection: redis,
      prefix: PREFIX,
      streams: { events: { maxLen: 10 } },
    });
    // Failures show in the commands that they affect.
    this.#queue.on("error", () => {});
  }

  /** Forgets those of these shared values that Redis has lost, so that they are uploaded again. */
  async verify(sharedIds: readonly string[]): Promise<void> {
    const known = [...new Set(sharedIds)].filter((id) => this.#uploaded.has(id));
    if (known.length === 0) return;
    const commands = this.#redis.pipeline();
    for (const id of known) commands.hexists(this.key, sharedField(id));
    for (const [i, held] of (await this.#safely(replies(commands))).entries())
      if (!held) this.#uploaded.delete(known[i]);
  }

  /** Uploads a shared value unless that has been done, and returns the bytes sent. */
  async upload({ sharedId, load }: Handle): Promise<number> {
    if (this.#uploaded.get(sharedId) !== undefined) return 0;
    const bytes = encode(load());
    this.#uploaded.set(sharedId, null, bytes.length);
    await this.#write([sharedField(sharedId), bytes]);
    return bytes.length;
  }

  /** Keeps the shared values within their budget. */
  evict(inUse: readonly string[]): void {
    for (const id of this.#uploaded.evict(inUse).keys()) this.release(id);
  }

  release(sharedId: string): void {
    this.#uploaded.delete(sharedId);
    this.#redis.hdel(this.key, sharedField(sharedId)).catch(() => {});
  }

  /** Queues the `requests`, by the ids of their tasks. Many take no more round trips than one. */
  async post(requests: ReadonlyMap<string, Buffer>): Promise<Posting[]> {
    const postings = [...requests.keys()].map((id) => ({ id, jobId: `${this.#run}-${this.#jobs++}` }));
    await this.#write([...requests].flatMap(([id, request]) => [inputField(id), request]));
    const jobs = postings.map(({ id, jobId }) => ({ name: "task", data: { run: this.#run, id }, opts: { jobId } }));
    await this.#safely(this.#queue.addBulk(jobs));
    await this.#safely(replies(this.#expire(this.#redis.pipeline(), postings)));
    return postings;
  }

  /** Removes what is left of a task. A worker drops a job that has no input, and its reply likewise. */
  withdraw({ id, jobId }: Posting): Promise<unknown> {
    return Promise.allSettled([this.#redis.hdel(this.key, inputField(id), replyField(id)), this.#queue.remove(jobId)]);
  }

  async takeReply(id: string): Promise<Buffer | null> {
    const commands = this.#redis.multi().hgetBuffer(this.key, replyField(id)).hdel(this.key, replyField(id));
    return (await this.#safely(replies(commands)))[0] as Buffer | null;
  }

  /**
   * Puts off the expiry of the run, and says which of these jobs are still in the queue or with a worker. A job is one key
   * and its place in a list another, and Redis may lose either. `untaken` is the next job, if no worker has any.
   */
  async renew(postings: readonly Posting[]): Promise<{ queued: boolean[]; untaken?: string }> {
    const commands = this.#redis.multi();
    for (const list of ["wait", "active"]) commands.lrange(this.#queue.toKey(list), 0, -1);
    this.#expire(commands, postings);
    const [waiting, active, ...exists] = (await this.#safely(replies(commands))) as [string[], string[], ...number[]];
    const listed = new Set([...waiting, ...active]);
    return {
      queued: postings.map(({ jobId }, i) => Boolean(exists[i]) && listed.has(jobId)),
      untaken: active.length === 0 ? waiting.at(-1) : undefined,
    };
  }

  async remove(): Promise<void> {
    await this.#redis.unlink(this.key);
    await this.renew([]);
    await this.#queue.close();
  }

  /** The first replies say whether each job exists. */
  #expire(commands: ChainableCommander, postings: readonly Posting[]): ChainableCommander {
    for (const { jobId } of postings) commands.pexpire(this.#queue.toKey(jobId), this.#expiry);
    return expireQueue(commands, this.#queue, this.#expiry).pexpire(this.key, this.#expiry);
  }

  /** `entries` are fields and their values in turn. */
  async #write(entries: readonly (string | Buffer)[]): Promise<void> {
    await this.#safely(
      replies(
        this.#redis
          .multi()
          .hset(this.key, ...entries)
          .pexpire(this.key, this.#expiry),
      ),
    );
  }

  #safely<T>(command: Promise<T>): Promise<T> {
    return command.catch((error) => {
      throw redisFailure(error, this.#options);
    });
  }
}
