import type { Redis } from "ioredis";
import { PREFIX } from "./protocol.ts";

/** This stays the same in every version, so that each can tell of the others. */
export interface Member {
  readonly id: string;
  readonly version: string;
  readonly threads: number;
}

/** A sorted set, scored by when each member lapses on the server's clock: the machines' own clocks may disagree. */
const KEY = `${PREFIX}:workers`;
const NOW = "local time = redis.call('TIME') local now = time[1] * 1000 + math.floor(time[2] / 1000)";

const ENLIST = `${NOW}
  redis.call('ZREMRANGEBYSCORE', KEYS[1], 0, now)
  redis.call('ZADD', KEYS[1], now + ARGV[2], ARGV[1])
  if redis.call('PTTL', KEYS[1]) < tonumber(ARGV[2]) then redis.call('PEXPIRE', KEYS[1], ARGV[2]) end`;

export async function enlist(redis: Redis, member: Member, milliseconds: number): Promise<void> {
  await redis.eval(ENLIST, 1, KEY, JSON.stringify(member), milliseconds);
}

export async function resign(redis: Redis, member: Member): Promise<void> {
  await redis.zrem(KEY, JSON.stringify(member));
}

export async function livingMembers(redis: Redis): Promise<Member[]> {
  const entries = await redis.eval(`${NOW} return redis.call('ZRANGEBYSCORE', KEYS[1], now, '+inf')`, 1, KEY);
  return (entries as string[]).map((entry) => JSON.parse(entry));
}
