const isSharedMemory = (buffer: ArrayBufferLike): boolean => buffer[Symbol.toStringTag] === "SharedArrayBuffer";

const isRecord = (value: unknown): value is Record<string, unknown> =>
  Object.prototype.toString.call(value) === "[object Object]";

/** Roughly the memory that a copy of plain data takes. Shared memory is not copied, so it does not count. */
export function sizeOf(value: unknown): number {
  if (ArrayBuffer.isView(value)) return 64 + (isSharedMemory(value.buffer) ? 0 : value.byteLength);
  if (typeof value === "string") return 16 + value.length;
  if (Array.isArray(value) || isRecord(value))
    return Object.values(value).reduce((sum: number, item) => sum + sizeOf(item), 32);
  return 8;
}

/**
 * Structured cloning copies the whole buffer behind a view. This gives the same data with each partial view on a
 * buffer of its own. Never transfer those: once a thread has detached any buffer, V8 checks every access to every typed
 * array in it, and its loops take up to twice as long.
 */
export function trimViews<T>(data: T): T {
  const trim = (value: unknown): unknown => {
    if (typeof value !== "object") return value;
    if (Array.isArray(value)) return value.map(trim);
    if (isRecord(value)) return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, trim(item)]));
    if (!ArrayBuffer.isView(value) || value.byteLength === value.buffer.byteLength || isSharedMemory(value.buffer))
      return value;
    const buffer = value.buffer.slice(value.byteOffset, value.byteOffset + value.byteLength);
    const View = Reflect.get(globalThis, Reflect.get(value, Symbol.toStringTag));
    return new View(buffer);
  };
  return trim(data) as T;
}
