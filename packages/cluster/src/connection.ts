import { setTimeout as sleep } from "node:timers/promises";
import { InputError } from "@ewald/grid";
import { type ChainableCommander, Redis } from "ioredis";
import { redactUrl, redisOptions } from "./address.ts";
import type { ClusterOptions } from "./options.ts";

const CONNECT_SECONDS = 5;

/**
 * What may be said of a failure in Redis. The client's own errors are never passed on, not even as a cause, because
 * they carry the arguments of the command, and those of AUTH are the password.
 */
export function redisFailure(error: unknown, { url }: ClusterOptions): InputError {
  const { message, code } = error as NodeJS.ErrnoException;
  const { password } = redisOptions(url);
  const address = redactUrl(url);
  if (/^(WRONGPASS|NOAUTH)/.test(message)) {
    const fault = password ? "refused the user name or password" : "needs a password";
    const advice = "Give it in the address, as in redis://:PASSWORD@HOST:PORT.";
    return new InputError("redis-password", `Redis at ${address} ${fault}. ${advice}`, { address });
  }
  const said = (message || String(code)).replace(/\.?\s*$/, "");
  const cause = password ? said.replaceAll(password, "***") : said;
  const advice = "Check that the server runs there and has memory free, and whether it needs rediss:// (TLS).";
  return new InputError("no-redis", `Cannot use Redis at ${address}: ${cause}. ${advice}`, { address });
}

/** Fails if the first attempt does. After that it reconnects for ever, and commands wait for it. */
export async function connect(options: ClusterOptions): Promise<Redis> {
  let established = false;
  const redis = new Redis({
    ...redisOptions(options.url, options.tls),
    lazyConnect: true,
    maxRetriesPerRequest: null,
    keepAlive: 10_000,
    disconnectTimeout: 100,
    retryStrategy: (attempt) => (established ? Math.min(50 * attempt, 500) : null),
  });
  let timer: NodeJS.Timeout | undefined;
  try {
    await new Promise((resolve, reject) => {
      timer = setTimeout(() => reject(new Error(`no answer in ${CONNECT_SECONDS} s`)), 1000 * CONNECT_SECONDS);
      redis.on("error", reject).connect().then(resolve, reject);
    });
  } catch (error) {
    redis.disconnect();
    throw redisFailure(error, options);
  } finally {
    clearTimeout(timer);
  }
  established = true;
  return redis;
}

/** Tells of each outage, once as it begins and once as it ends. */
export function reportOutages(redis: Redis, { url, onNotice = console.warn }: ClusterOptions): void {
  const address = redactUrl(url);
  redis.once("reconnecting", function lost() {
    onNotice(`Lost Redis at ${address}; trying again.`);
    redis.once("ready", () => {
      onNotice(`Redis at ${address} is back.`);
      redis.once("reconnecting", lost);
    });
  });
}

/** The replies to a pipeline or a transaction, or else its first error. */
export async function replies(commands: ChainableCommander): Promise<unknown[]> {
  const results = await commands.exec().catch((error) => {
    throw error.previousErrors?.[0] ?? error;
  });
  return (results ?? []).map(([error, reply]) => {
    if (error) throw error;
    return reply;
  });
}

/** Gives tidying up a moment. Redis may be gone, and what is left behind expires. */
export async function briefly(work: Promise<unknown>): Promise<void> {
  const done = new AbortController();
  await Promise.race([work, sleep(1000, null, { signal: done.signal })]).catch(() => {});
  done.abort();
}
