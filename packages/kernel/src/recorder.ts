import type { Local, Operator, Statement, ValueType } from "./program.ts";

/** Collects the locals and statements of one routine while its body runs. */
export class Recorder {
  readonly locals: Local[] = [];
  private statements: Statement[] = [];

  local(type: ValueType): Local {
    const local = { id: this.locals.length, type };
    this.locals.push(local);
    return local;
  }

  emit(statement: Statement): void {
    this.statements.push(statement);
  }

  /** Emits a statement that sets a new local, and returns the local. */
  define(type: ValueType, statement: (target: Local) => Statement): Local {
    const target = this.local(type);
    this.emit(statement(target));
    return target;
  }

  constant(type: ValueType, ...values: number[]): Local {
    for (const value of values)
      if (type === "int" ? value !== (value | 0) : !Number.isFinite(Math.fround(value)))
        throw new RangeError(`${value} is not a ${type === "int" ? "32-bit integer" : "finite 32-bit float"}`);
    return this.define(type, (target) => ({ kind: "constant", target, values }));
  }

  operate(type: ValueType, operator: Operator, ...operands: Local[]): Local {
    return this.define(type, (target) => ({ kind: "operation", target, operator, operands }));
  }

  /** The statements that `body` emits. */
  block(body: () => void): Statement[] {
    const outer = this.statements;
    const inner: Statement[] = [];
    this.statements = inner;
    body();
    this.statements = outer;
    return inner;
  }
}
