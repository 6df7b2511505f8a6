import type { Task } from "./executor.ts";
import { packError } from "./packed-error.ts";
import { trimViews } from "./plain-data.ts";
import type { Port, Reply, Request } from "./protocol.ts";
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
  port.postMessage({ ready: true }, []);

  return async ({ forget, run }) => {
    for (const id of forget) shared.delete(id);
    if (!run) return;
    try {
      for (const [id, value] of run.remember) shared.set(id, value);
      for (const [property, id] of run.handles) run.values[property] = shared.get(id);
      const task = byName.get(run.task);
      if (!task)
        throw new RangeError(
          `The worker has no task "${run.task}", only: ${[...byName.keys()].join(", ")}. Add it to serveTasks.`,
        );
      const { value, transfer } = trimViews(await task.run(run.values as never, state));
      port.postMessage({ output: value }, transfer);
    } catch (error) {
      port.postMessage({ error: packError(error) }, []);
    }
  };
}
