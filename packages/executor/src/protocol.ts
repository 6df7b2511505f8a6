import type { PackedError } from "./packed-error.ts";

/** The pool decides what a worker keeps, so a worker never has to ask for a shared value. */
export interface Request {
  forget: string[];
  run?: Call;
  /** Makes the task the first of a burst, whose others come through a `Mailbox` in this memory. */
  mailbox?: SharedArrayBuffer;
}

export interface Call {
  task: string;
  values: Record<string, unknown>;
  /** Pairs of an input's property and the id of its shared value. */
  handles: [string, string][];
  /** The shared values that the worker lacks. */
  remember: [string, unknown][];
}

export type Reply = { ready: true } | { output: unknown } | { error: PackedError };

/** One side of a channel, of threads or of Web Workers. */
export interface Port<Message> {
  postMessage(message: Message): void;
}

/** The pool's hold on a thread or a Web Worker. */
export interface Connection extends Port<Request> {
  /** Whether the worker keeps the process alive. */
  keepAlive?(busy: boolean): void;
  terminate(): unknown;
}

export type Connect = (onReply: (reply: Reply) => void, onDeath: (cause: Error) => void) => Connection;
