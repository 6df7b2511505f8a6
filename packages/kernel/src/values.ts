import type { Local, Operator, ValueType } from "./program.ts";
import type { Recorder } from "./recorder.ts";

/** A value inside a kernel. Each method call records one statement, so a value used twice is computed once. */
export abstract class Value {
  constructor(
    /** @internal */ readonly recorder: Recorder,
    private readonly held: Local,
  ) {}

  /** @internal */
  local(): Local {
    return this.held;
  }

  /** @internal Another value of this class. */
  like(local: Local): this {
    return new (this.constructor as new (recorder: Recorder, local: Local) => this)(this.recorder, local);
  }
}

/** @internal The local for `value` as a `type`: numbers become constants, and scalars fill a vector. */
export function coerce(recorder: Recorder, type: ValueType, value: Value | number): Local {
  if (typeof value === "number") return recorder.constant(type, value);
  const local = value.local();
  if (local.type === type) return local;
  if (local.type === "float" && type === "vector") return recorder.operate(type, "splat", local);
  throw new TypeError(`A kernel has a value of type ${local.type} where it needs ${type}`);
}

abstract class Logical extends Value {
  and(other: this): this {
    return this.like(this.recorder.operate(this.local().type, "and", this.local(), other.local()));
  }
  or(other: this): this {
    return this.like(this.recorder.operate(this.local().type, "or", this.local(), other.local()));
  }
  not(): this {
    return this.like(this.recorder.operate(this.local().type, "not", this.local()));
  }
}

/** The result of comparing scalars. */
export class Condition extends Logical {
  /** `yes` where the condition holds, otherwise `no`. */
  select<T extends Int | Float>(yes: T, no: T | number): T {
    const chosen = yes.local();
    const other = coerce(this.recorder, chosen.type, no);
    return yes.like(this.recorder.operate(chosen.type, "select", this.local(), chosen, other)) as T;
  }
}

/** The result of comparing vectors, lane by lane. */
export class Mask extends Logical {
  /** `yes` in the lanes where the mask holds, otherwise `no`. */
  select(yes: VectorLike, no: VectorLike): Vector {
    const choices = [yes, no].map((choice) => coerce(this.recorder, "vector", choice));
    return new Vector(this.recorder, this.recorder.operate("vector", "select", this.local(), ...choices));
  }
}

abstract class Arithmetic<Operand extends Value | number, Truth extends Logical> extends Value {
  protected abstract compare(operator: Operator, operands: Local[]): Truth;

  private with(other: Operand): Local[] {
    const own = this.local();
    return [own, coerce(this.recorder, own.type, other)];
  }
  protected apply(operator: Operator, other?: Operand): this {
    const operands = other === undefined ? [this.local()] : this.with(other);
    return this.like(this.recorder.operate(operands[0].type, operator, ...operands));
  }
  add(other: Operand): this {
    return this.apply("add", other);
  }
  sub(other: Operand): this {
    return this.apply("sub", other);
  }
  mul(other: Operand): this {
    return this.apply("mul", other);
  }
  /** Integers round toward zero. */
  div(other: Operand): this {
    return this.apply("div", other);
  }
  min(other: Operand): this {
    return this.apply("min", other);
  }
  max(other: Operand): this {
    return this.apply("max", other);
  }
  lt(other: Operand): Truth {
    return this.compare("lt", this.with(other));
  }
  le(other: Operand): Truth {
    return this.compare("le", this.with(other));
  }
  gt(other: Operand): Truth {
    return this.compare("lt", this.with(other).reverse());
  }
  ge(other: Operand): Truth {
    return this.compare("le", this.with(other).reverse());
  }
  eq(other: Operand): Truth {
    return this.compare("eq", this.with(other));
  }
}

export type IntLike = Int | number;
export type FloatLike = Float | number;
export type VectorLike = Vector | FloatLike;

/** A 32-bit integer. A constant that is added to it stays apart until it is needed, so that addresses can fold it. */
export class Int extends Arithmetic<IntLike, Condition> {
  /** @internal */ offset = 0;

  /** @internal The value without its offset. */
  base(): Local {
    return super.local();
  }
  /** @internal */
  override local(): Local {
    if (this.offset === 0) return this.base();
    return this.recorder.operate("int", "add", this.base(), this.recorder.constant("int", this.offset));
  }
  protected compare(operator: Operator, operands: Local[]): Condition {
    return new Condition(this.recorder, this.recorder.operate("condition", operator, ...operands));
  }
  override add(other: IntLike): this {
    const constant = typeof other === "number";
    if (constant && !Number.isInteger(other)) throw new RangeError(`${other} is not a 32-bit integer`);
    const sum = this.like(constant ? this.base() : this.recorder.operate("int", "add", this.base(), other.base()));
    sum.offset = this.offset + (constant ? other : other.offset);
    return sum;
  }
  override sub(other: IntLike): this {
    return typeof other === "number" ? this.add(-other) : super.sub(other);
  }
  rem(other: IntLike): this {
    return this.apply("rem", other);
  }
  toFloat(): Float {
    return new Float(this.recorder, this.recorder.operate("float", "toFloat", this.local()));
  }
}

abstract class Real<Operand extends Value | number, Truth extends Logical> extends Arithmetic<Operand, Truth> {
  neg(): this {
    return this.apply("neg");
  }
  abs(): this {
    return this.apply("abs");
  }
  sqrt(): this {
    return this.apply("sqrt");
  }
}

/** A single-precision scalar. */
export class Float extends Real<FloatLike, Condition> {
  protected compare(operator: Operator, operands: Local[]): Condition {
    return new Condition(this.recorder, this.recorder.operate("condition", operator, ...operands));
  }
  /** Rounds toward zero. */
  toInt(): Int {
    return new Int(this.recorder, this.recorder.operate("int", "toInt", this.local()));
  }
}

/** `lanes` single-precision floats. Native code fuses a product with the sum that it feeds. */
export class Vector extends Real<VectorLike, Mask> {
  protected compare(operator: Operator, operands: Local[]): Mask {
    return new Mask(this.recorder, this.recorder.operate("mask", operator, ...operands));
  }
  /** The sum of the lanes. */
  sum(): Float {
    return new Float(this.recorder, this.recorder.operate("float", "sum", this.local()));
  }
}
