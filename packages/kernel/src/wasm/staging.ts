import type { Argument } from "../backend.ts";
import { ALIGNMENT, aligned } from "../workspace.ts";
import { createMemory, GUARD } from "./memory.ts";

interface Span {
  readonly buffer: ArrayBufferLike;
  readonly start: number;
  end: number;
  place: number;
}

let scratch: WebAssembly.Memory | undefined;

/**
 * Runs a kernel on arrays from outside one workspace, by copying them to a scratch memory and back. Views that overlap
 * are copied as one, so they alias there as they do here. Only what the kernel changed goes back, because other
 * threads may be writing to the rest.
 */
export function runOnCopies(values: Argument[], run: (memory: WebAssembly.Memory, values: number[]) => void): void {
  const arrays = values.filter((value) => typeof value !== "number").sort((a, b) => a.byteOffset - b.byteOffset);
  const spans: Span[] = [];
  const spanOf = new Map<Argument, Span>();
  for (const array of arrays) {
    const { buffer, byteOffset: start } = array;
    let span = spans.find((other) => other.buffer === buffer && start < other.end);
    if (!span) {
      span = { buffer, start, end: start, place: 0 };
      spans.push(span);
    }
    span.end = Math.max(span.end, start + array.byteLength);
    spanOf.set(array, span);
  }

  let size = GUARD;
  for (const span of spans) {
    span.place = size;
    size += aligned(span.end - span.start) + ALIGNMENT;
  }
  if (!scratch || scratch.buffer.byteLength < size) scratch = createMemory(size - GUARD, false);
  const { buffer: staged } = scratch;

  const pairs = spans.map(({ buffer, start, end, place }) => ({
    original: new Int32Array(buffer, start, (end - start) / 4),
    copy: new Int32Array(staged, place, (end - start) / 4),
    before: buffer instanceof ArrayBuffer ? undefined : new Int32Array(buffer, start, (end - start) / 4).slice(),
  }));
  for (const { original, copy, before } of pairs) copy.set(before ?? original);
  const address = (array: Float32Array | Int32Array, span: Span): number => span.place + array.byteOffset - span.start;
  run(
    scratch,
    values.map((value) => (typeof value === "number" ? value : address(value, spanOf.get(value) as Span))),
  );
  for (const { original, copy, before } of pairs)
    if (!before) original.set(copy);
    else for (let i = 0; i < copy.length; i++) if (copy[i] !== before[i]) original[i] = copy[i];
}
