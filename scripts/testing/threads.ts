import { fileURLToPath } from "node:url";
import { type ThreadOptions, threadExecutor } from "../../packages/executor/src/node.ts";

/**
 * A module that loads the TypeScript module `entry`, with the `@ewald/*` paths, in a thread. The hooks that tsx
 * registers in the main thread do not reach other threads.
 */
export function sourceWorker(entry: URL): URL {
  const tsconfig = fileURLToPath(new URL("../../tsconfig.test.json", import.meta.url));
  const code = `
    import { register } from ${JSON.stringify(import.meta.resolve("tsx/esm/api"))};
    register(${JSON.stringify({ tsconfig })});
    await import(${JSON.stringify(entry.href)});`;
  return new URL(`data:text/javascript,${encodeURIComponent(code)}`);
}

/** A thread executor on a TypeScript module that calls `serveTasks`. */
export function sourceThreads(
  entry: URL,
  workers: number,
  options: Omit<ThreadOptions, "worker" | "workers"> = {},
): ReturnType<typeof threadExecutor> {
  return threadExecutor({ worker: sourceWorker(entry), workers, ...options });
}
