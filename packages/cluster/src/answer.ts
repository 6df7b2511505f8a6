import { packError, type Task } from "@ewald/executor";
import { InputError } from "@ewald/grid";
import { decode, encode } from "./codec.ts";
import type { LocalThreads } from "./local-threads.ts";
import type { Reply, Request } from "./protocol.ts";
import type { SharedValues } from "./shared-values.ts";

export interface Workbench {
  readonly tasks: readonly Task<never, unknown>[];
  readonly shared: SharedValues;
  readonly threads: LocalThreads;
}

function checkRequest(data: unknown): Request {
  const { task, values, handles } = Object(data);
  const isPair = (pair: unknown): boolean =>
    Array.isArray(pair) && pair.length === 2 && pair.every((item) => typeof item === "string");
  if (typeof task === "string" && Object(values) === values && Array.isArray(handles) && handles.every(isPair))
    return { task, values, handles };
  throw new InputError("bad-message", "A message in Redis is not a task.");
}

function encodeError(thrown: unknown): Buffer {
  const error = packError(thrown);
  try {
    return encode({ error } satisfies Reply);
  } catch {
    // Its fields are not plain data.
    return encode({ error: { ...error, fields: { tag: error.fields.tag?.toString() }, cause: undefined } });
  }
}

/** The reply to a request, or nothing if Redis has lost one of its shared values and it must be sent again. */
export async function answer(run: string, message: Buffer, bench: Workbench): Promise<Buffer | undefined> {
  try {
    const { task: name, values, handles } = checkRequest(decode(message));
    const task = bench.tasks.find((candidate) => candidate.name === name);
    if (!task) {
      const served = bench.tasks.map((other) => other.name);
      throw new InputError("unknown-task", `The worker has no task "${name}", only: ${served.join(", ")}.`, { served });
    }
    const shared = await bench.shared.get(
      run,
      handles.map(([, id]) => id),
    );
    if (!shared) return undefined;
    const inputWith = (items: unknown[]): object => ({
      ...values,
      ...Object.fromEntries(handles.map(([property], i) => [property, items[i]])),
    });
    task.validate(inputWith(shared.handles.map(({ load }) => load())));
    const start = performance.now();
    const output = await bench.threads.run(task, inputWith(shared.handles));
    return encode({ output, seconds: (performance.now() - start) / 1000, fetchedBytes: shared.bytes } satisfies Reply);
  } catch (error) {
    return encodeError(error);
  }
}
