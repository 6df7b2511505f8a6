import type { Address, Local, ValueType } from "./program.ts";
import { coerce, Float, type FloatLike, Int, type IntLike, Value, Vector, type VectorLike } from "./values.ts";

/** A pointer into an array. Indices may be negative and need no alignment; nothing checks them. */
abstract class Pointer extends Value {
  private address(index: IntLike): Address {
    const array = this.local();
    if (typeof index !== "number") return { array, index: index.base(), offset: index.offset };
    if (!Number.isInteger(index)) throw new RangeError(`${index} is not an index`);
    return { array, offset: index };
  }
  protected read(type: ValueType, index: IntLike): Local {
    return this.recorder.define(type, (target) => ({ kind: "load", target, address: this.address(index) }));
  }
  protected write(type: ValueType, index: IntLike, value: Value | number, streaming = false): void {
    const local = coerce(this.recorder, type, value);
    this.recorder.emit({ kind: "store", value: local, address: this.address(index), streaming });
  }
  /** The array from `index` on. */
  from(index: IntLike): this {
    const address = this.address(index);
    return this.like(this.recorder.define(address.array.type, (target) => ({ kind: "pointer", target, address })));
  }
  /** Asks native code to bring the element into cache. */
  prefetch(index: IntLike): void {
    this.recorder.emit({ kind: "prefetch", address: this.address(index) });
  }
}

/** A `Float32Array` inside a kernel. */
export class Floats extends Pointer {
  get(index: IntLike): Float {
    return new Float(this.recorder, this.read("float", index));
  }
  set(index: IntLike, value: FloatLike): void {
    this.write("float", index, value);
  }
  /** The vector that starts at `index`. */
  load(index: IntLike): Vector {
    return new Vector(this.recorder, this.read("vector", index));
  }
  /** The element at `index`, in every lane. */
  broadcast(index: IntLike): Vector {
    return new Vector(this.recorder, coerce(this.recorder, "vector", this.get(index)));
  }
  store(index: IntLike, value: VectorLike): void {
    this.write("vector", index, value);
  }
  /** A store that bypasses the cache where it can, for data not read again soon. The address must be vector-aligned. */
  stream(index: IntLike, value: VectorLike): void {
    this.write("vector", index, value, true);
  }
}

/** An `Int32Array` inside a kernel. */
export class Ints extends Pointer {
  get(index: IntLike): Int {
    return new Int(this.recorder, this.read("int", index));
  }
  set(index: IntLike, value: IntLike): void {
    this.write("int", index, value);
  }
}
