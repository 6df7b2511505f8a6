import type { Backend, BackendChoice } from "./backend.ts";
import { wasmBackend } from "./wasm/wasm-backend.ts";

export * from "./portable.ts";

/** A browser has WebAssembly alone. */
export async function loadBackend(choice: BackendChoice = "auto"): Promise<Backend> {
  if (choice === "native") throw new Error("Native kernels are not available in a browser. Use the wasm back end.");
  return wasmBackend();
}
