import type { Arguments, Kernel, Signature } from "./kernel.ts";
import type { Target } from "./program.ts";

export type BackendName = "native" | "wasm";

/** `auto` is native code where a C compiler and koffi are at hand, and WebAssembly elsewhere. */
export type BackendChoice = "auto" | BackendName;

/** `WebAssembly.Memory`, named so that these types also load in a Node project that has none of the DOM's. */
type WasmMemory = typeof globalThis extends { WebAssembly: { Memory: { prototype: infer Instance } } }
  ? Instance
  : { readonly buffer: ArrayBufferLike };

/** The memory behind a workspace. If it is shared, it can be posted to another thread. */
export interface Memory {
  readonly storage: ArrayBufferLike | WasmMemory;
  /** The byte at which the first array starts. */
  readonly start: number;
}

export interface Backend extends Target {
  readonly name: BackendName;
  /** Compiles on the first request for each kernel object, and afterwards returns the same function. */
  compile<S extends Signature>(kernel: Kernel<S>): (values: Arguments<S>) => void;
  /** Zeroed memory whose start is aligned for any vector. Use `allocate`. */
  reserve(bytes: number, shared: boolean): Memory;
}

export type Argument = number | Float32Array | Int32Array;

/** A back end's `compile`, from its way of making a function of the arguments in the order of the signature. */
export function compiler(build: (kernel: Kernel) => (values: Argument[]) => void): Backend["compile"] {
  const compiled = new WeakMap<Kernel, (values: Readonly<Record<string, Argument>>) => void>();
  return (kernel) => {
    const known = compiled.get(kernel);
    if (known) return known;
    const run = build(kernel);
    const [names, types] = [Object.keys(kernel.signature), Object.values(kernel.signature)];
    const call = (values: Readonly<Record<string, Argument>>): void => run(inOrder(kernel, names, types, values));
    compiled.set(kernel, call);
    return call;
  };
}

const expected = { int: "a 32-bit integer", float: "a number", floats: "a Float32Array", ints: "an Int32Array" };

function fits(type: Signature[string], value: unknown): boolean {
  if (type === "floats") return value instanceof Float32Array;
  if (type === "ints") return value instanceof Int32Array;
  return typeof value === "number" && (type === "float" || value === (value | 0));
}

function inOrder(
  kernel: Kernel,
  names: string[],
  types: Signature[string][],
  values: Readonly<Record<string, Argument>>,
): Argument[] {
  const list: Argument[] = [];
  for (let i = 0; i < names.length; i++) {
    const value = values[names[i]];
    if (!fits(types[i], value))
      throw new TypeError(`Kernel ${kernel.name} needs ${expected[types[i]]} for ${names[i]}`);
    list.push(value);
  }
  return list;
}
