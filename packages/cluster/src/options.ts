import type { ConnectionOptions } from "node:tls";
import { InputError } from "@ewald/grid";

/** What both the coordinator and the workers are told. */
export interface ClusterOptions {
  /** redis://[[USER]:PASSWORD@]HOST[:PORT][/DATABASE], or rediss:// for TLS. */
  url: string;
  /** Names the code of the tasks. A coordinator uses only the workers that give the same. */
  version: string;
  /** For rediss://, such as a private `ca`. */
  tls?: ConnectionOptions;
  /** How often each side shows that it is alive: 1 s by default. Five missed beats count as a worker's death. */
  heartbeatSeconds?: number;
  /** Told of waits and lost connections, in a sentence with no password. The default is `console.warn`. */
  onNotice?: (message: string) => void;
}

export function checkOption(key: string, value: unknown, valid: boolean, need: string): void {
  if (!valid)
    throw new InputError("bad-option", `The cluster's ${key} is ${value}; it must be ${need}.`, { key, value });
}

/** The times in milliseconds that follow from the heartbeat. */
export interface Timing {
  readonly beat: number;
  /** How long a silent worker keeps its tasks. */
  readonly lock: number;
  /** How long keys outlive the last process that uses them. */
  readonly expiry: number;
}

export function timingOf({ heartbeatSeconds: seconds = 1 }: ClusterOptions): Timing {
  checkOption("heartbeatSeconds", seconds, seconds >= 0.01 && seconds <= 3600, "from 0.01 to 3600");
  const beat = Math.round(1000 * seconds);
  return { beat, lock: 5 * beat, expiry: 60 * beat };
}
