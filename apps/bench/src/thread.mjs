// The hooks that load TypeScript in the main thread do not reach other threads.
import { register } from "tsx/esm/api";

register();
const [{ serveTasks }, { inversionTasks }] = [await import("@ewald/executor/node"), await import("@ewald/inversion")];
serveTasks(inversionTasks);
