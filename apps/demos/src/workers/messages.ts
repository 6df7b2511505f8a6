import type { PackedError } from "@ewald/executor";

/** Begins a job, asks a stream for its next value, or ends a stream early. */
export type Request =
  | { readonly id: number; readonly kind: "begin"; readonly job: string; readonly input: unknown }
  | { readonly id: number; readonly kind: "next" | "end" };

/** `lock` is the name of a Web Lock that the worker holds for as long as it lives. */
export type Reply =
  | { readonly id: number; readonly result: IteratorResult<unknown> }
  | { readonly id: number; readonly error: PackedError }
  | { readonly lock: string };
