import { ByteCache, type CacheOptions, type Handle, share } from "@ewald/executor";
import type { Redis } from "ioredis";
import { decode } from "./codec.ts";
import { runKey, sharedField } from "./protocol.ts";

/** The shared values that a worker has fetched, each behind a handle for its threads. */
export class SharedValues {
  readonly #redis: Redis;
  readonly #cache: ByteCache<Handle>;
  readonly #onEvict: (handle: Handle) => void;
  /** Fetches go in turn, so that threads that want the same value cause one transfer. */
  #fetching: Promise<unknown> = Promise.resolve();

  constructor(redis: Redis, options: CacheOptions, onEvict: (handle: Handle) => void) {
    this.#redis = redis;
    this.#cache = new ByteCache(options);
    this.#onEvict = onEvict;
  }

  /** Handles for one task's values and the bytes that had to be fetched, or nothing if Redis has lost one. */
  get(run: string, ids: readonly string[]): Promise<{ handles: Handle[]; bytes: number } | undefined> {
    const result = this.#fetching.then(async () => {
      const keys = ids.map((id) => `${run}:${id}`);
      let bytes = 0;
      for (const [i, key] of keys.entries()) {
        if (this.#cache.has(key)) continue;
        const message = await this.#redis.hgetBuffer(runKey(run), sharedField(ids[i]));
        if (!message) return undefined;
        const value = decode(message);
        this.#cache.set(
          key,
          share(() => value),
          message.length,
        );
        bytes += message.length;
      }
      const handles = keys.map((key) => this.#cache.get(key) as Handle);
      for (const handle of this.#cache.evict(keys).values()) this.#onEvict(handle);
      return { handles, bytes };
    });
    this.#fetching = result.catch(() => {});
    return result;
  }
}
