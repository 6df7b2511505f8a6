import { isMainThread } from "node:worker_threads";
import type { Backend, BackendChoice } from "./backend.ts";
import { createNativeBackend } from "./native/native-backend.ts";
import { wasmBackend } from "./wasm/wasm-backend.ts";

let native: Promise<Backend> | undefined;
let announced = false;

function warnOnMainThread(message: string): void {
  if (isMainThread) console.warn(message);
}

/**
 * The back end of this thread for a choice. When `auto` finds no way to run native code it says so once, through
 * `warn`, and uses WebAssembly; `native` rejects with the reason.
 */
export async function loadBackend(
  choice: BackendChoice = "auto",
  warn: (message: string) => void = warnOnMainThread,
): Promise<Backend> {
  if (choice === "wasm") return wasmBackend();
  if (choice !== "auto" && choice !== "native")
    throw new RangeError(`"${choice}" is not a back end. Choose auto, native or wasm.`);
  native ??= createNativeBackend();
  try {
    return await native;
  } catch (cause) {
    const reason = `Native kernels are not available: ${(cause as Error).message}.`;
    if (choice === "native") throw new Error(`${reason} Use the wasm back end.`, { cause });
    if (!announced) warn(`${reason} Using WebAssembly, which is a few times slower.`);
    announced = true;
    return wasmBackend();
  }
}
