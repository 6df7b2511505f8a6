import { packError } from "@ewald/executor";
import { jobs } from "./jobs.ts";
import type { Reply, Request } from "./messages.ts";

const streams = new Map<number, AsyncGenerator>();
const reply = (message: Reply): void => postMessage(message);

async function answer(request: Request): Promise<IteratorResult<unknown>> {
  if (request.kind === "begin") {
    const begun = jobs[request.job as keyof typeof jobs](request.input as never);
    if (begun instanceof Promise) return { done: true, value: await begun };
    streams.set(request.id, begun);
  }
  const stream = streams.get(request.id);
  const result = await (request.kind === "end" ? stream?.return(undefined) : stream?.next());
  if (result?.done) streams.delete(request.id);
  return result ?? { done: true, value: undefined };
}

addEventListener("message", async ({ data }: MessageEvent<Request>) => {
  try {
    reply({ id: data.id, result: await answer(data) });
  } catch (error) {
    streams.delete(data.id);
    reply({ id: data.id, error: packError(error) });
  }
});

// A browser reports no event when it ends a worker, but it does release the worker's locks.
const lock = `ewald-${Math.random()}`;
navigator.locks
  ?.request(lock, () => new Promise(() => reply({ lock })))
  // Locks are refused where site data are blocked, and the page works without them.
  .catch(() => {});
