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
    const parameters = Object.entries<Signature[string]>(kernel.signature);
    const call = (values: Readonly<Record<string, Argument>>): void =>
      run(
        parameters.map(([name, type]) => {
          if (fits[type](values[name])) return values[name];
          throw new TypeError(`Kernel ${kernel.name} needs ${expected[type]} for ${name}`);
        }),
      );
    compiled.set(kernel, call);
    return call;
  };
}

const expected = { int: "a 32-bit integer", float: "a number", floats: "a Float32Array", ints: "an Int32Array" };

const fits: Record<Signature[string], (value: unknown) => boolean> = {
  int: (value) => typeof value === "number" && value === (value | 0),
  float: (value) => typeof value === "number",
  floats: (value) => value instanceof Float32Array,
  ints: (value) => value instanceof Int32Array,
};
