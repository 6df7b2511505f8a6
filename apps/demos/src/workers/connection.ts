import { unpackError } from "@ewald/executor";
import type { Reply, Request } from "./messages.ts";

/** One worker, for as long as it lives. */
export interface Connection {
  readonly isOpen: boolean;
  send(request: Request): Promise<IteratorResult<unknown>>;
  /** Ends the worker at once. All requests, waiting or to come, fail with this reason. */
  close(reason: Error): void;
}

const died = (): Error =>
  Object.assign(
    new Error("The calculation ended unexpectedly: its worker did not load, or ran out of memory. Try again."),
    { name: "WorkerDied" },
  );

export function connect(): Connection {
  const worker = new Worker(new URL("./worker.ts", import.meta.url), { type: "module" });
  const waiting = new Map<number, { resolve(result: IteratorResult<unknown>): void; reject(error: Error): void }>();
  let closed: Error | undefined;

  function close(reason: Error): void {
    closed ??= reason;
    worker.terminate();
    for (const { reject } of waiting.values()) reject(closed);
    waiting.clear();
  }

  worker.onerror = worker.onmessageerror = (event: Event) => {
    event.preventDefault();
    close(died());
  };
  worker.onmessage = ({ data }: MessageEvent<Reply>) => {
    if ("lock" in data) return void navigator.locks.request(data.lock, () => close(died()));
    if ("error" in data) waiting.get(data.id)?.reject(unpackError(data.error));
    else waiting.get(data.id)?.resolve(data.result);
    waiting.delete(data.id);
  };

  return {
    get isOpen() {
      return !closed;
    },
    send: (request) =>
      new Promise((resolve, reject) => {
        if (closed) return reject(closed);
        waiting.set(request.id, { resolve, reject });
        worker.postMessage(request);
      }),
    close,
  };
}
