// A run keeps its inputs, shared values and replies as the fields of one hash, which expires unless its coordinator
// renews it. A BullMQ job only points at an input. The coordinator can send everything again, so Redis may lose any of it.
import { createHash } from "node:crypto";
import type { PackedError } from "@ewald/executor";
import type { QueueBase } from "bullmq";
import type { ChainableCommander } from "ioredis";
import { type ClusterOptions, checkOption } from "./options.ts";

const PROTOCOL = 1;
export const PREFIX = "ewald";

export interface Ticket {
  readonly run: string;
  readonly id: string;
}

export interface Request {
  readonly task: string;
  readonly values: Record<string, unknown>;
  /** Pairs of an input's property and the id of its shared value. */
  readonly handles: [string, string][];
}

export type Reply = { output: unknown; seconds: number; fetchedBytes: number } | { error: PackedError };

/** Also the channel on which the run's replies are announced. */
export const runKey = (run: string): string => `${PREFIX}:run:${run}`;
export const inputField = (id: string): string => `input:${id}`;
export const replyField = (id: string): string => `reply:${id}`;
export const sharedField = (id: string): string => `shared:${id}`;

export function versionOf({ version }: ClusterOptions): string {
  checkOption("version", version, typeof version === "string" && version !== "", "a name for the code of the tasks");
  return `${version} (protocol ${PROTOCOL})`;
}

/** Each version has its own queue, so that no worker can take a task of another. */
export const queueName = (version: string): string =>
  `tasks-${createHash("sha256").update(version).digest("hex").slice(0, 16)}`;

/** BullMQ would keep a queue's own keys for ever. */
export function expireQueue(commands: ChainableCommander, queue: QueueBase, milliseconds: number): ChainableCommander {
  for (const name of ["meta", "id", "events", "marker", "wait", "active", "stalled"])
    commands.pexpire(queue.toKey(name), milliseconds);
  return commands;
}
