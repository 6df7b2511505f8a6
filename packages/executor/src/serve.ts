import type { Task } from "./executor.ts";
import { Mailbox } from "./mailbox.ts";
import { packError } from "./packed-error.ts";
import { trimViews } from "./plain-data.ts";
import type { Call, Port, Reply, Request } from "./protocol.ts";
import { workerState } from "./worker-state.ts";

/** The worker's side of the protocol. Says that it is ready, and returns the listener for requests. */
export function serve(tasks: readonly Task<never, unknown>[], port: Port<Reply>): (request: Request) => Promise<void> {
  const byName = new Map<string, Task<never, unknown>>();
  for (const task of tasks) {
    if ((byName.get(task.name) ?? task) !== task) throw new RangeError(`Two tasks are named "${task.name}".`);
    byName.set(task.name, task);
  }
  const shared = new Map<string, unknown>();
  const state = workerState();
  port.postMessage({ ready: true });

  const perform = (call: Call): unknown => {
    for (const [id, value] of call.remember) shared.set(id, value);
    for (const [property, id] of call.handles) call.values[property] = shared.get(id);
    const task = byName.get(call.task);
    if (!task)
      throw new RangeError(
        `The worker has no task "${call.task}", only: ${[...byName.keys()].join(", ")}. Add it to serveTasks.`,
      );
    return task.run(call.values as never, state);
  };

  const performBurst = async (first: Call, mailbox: Mailbox): Promise<void> => {
    for (let call: Call | null = first; call; call = JSON.parse(mailbox.take() ?? "null")) {
      try {
        await perform(call);
      } catch (error) {
        mailbox.finish(false);
        throw error;
      }
      if (!mailbox.finish(true)) port.postMessage({ output: undefined });
    }
  };

  return async ({ forget, run, mailbox }) => {
    for (const id of forget) shared.delete(id);
    if (!run) return;
    try {
      if (mailbox) return await performBurst(run, new Mailbox(mailbox));
      port.postMessage({ output: trimViews(await perform(run)) });
    } catch (error) {
      port.postMessage({ error: packError(error) });
    }
  };
}
