import { appendFileSync } from "node:fs";
import { InputError } from "@ewald/grid";

/** Notes its start in the file `log`, and blocks its thread for `ms`, as a solver does. */
export const scale = {
  name: "scale",
  validate(input) {
    if (!(input.model instanceof Float32Array)) throw new InputError("bad-task", "No model.", { key: "model" });
  },
  run({ model, factor, ms = 0, log }) {
    if (log) appendFileSync(log, `${process.pid} ${factor}\n`);
    if (factor < 0) throw Object.assign(new RangeError("Negative."), { tag: "sign", odd: new Map() });
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);
    return model.map((value) => value * factor);
  },
};
