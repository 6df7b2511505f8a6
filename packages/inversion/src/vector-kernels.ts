import { type Backend, type Builder, defineKernel, type Int } from "@ewald/kernel";
import type { Arithmetic } from "@ewald/optimize";

/** Elements whose products are summed in single precision before the sums are added in double. */
const RUN = 4096;

/** Under this, a sum may have lost products that single precision cannot hold. */
const TINY = 1e-24;

const wholeVectors = (k: Builder, count: Int): Int => count.div(k.lanes).mul(k.lanes);

const dotRuns = defineKernel(
  "dotRuns",
  { n: "int", a: "floats", b: "floats", sums: "floats" },
  (k, { n, a, b, sums }) =>
    k.loop(0, n, RUN, (first) => {
      const end = first.add(RUN).min(n);
      const lanes = k.variable(k.vector(0));
      k.loop(first, wholeVectors(k, end), k.lanes, (i) => lanes.update((sum) => sum.add(a.load(i).mul(b.load(i)))));
      const total = k.variable(lanes.get().sum());
      k.loop(wholeVectors(k, end), end, 1, (i) => total.update((sum) => sum.add(a.get(i).mul(b.get(i)))));
      sums.set(first.div(RUN), total.get());
    }),
);

const addScaled = defineKernel(
  "addScaled",
  { n: "int", a: "floats", factor: "float", b: "floats" },
  (k, { n, a, factor, b }) => {
    k.loop(0, wholeVectors(k, n), k.lanes, (i) => a.store(i, a.load(i).add(b.load(i).mul(factor))));
    k.loop(wholeVectors(k, n), n, 1, (i) => a.set(i, a.get(i).add(b.get(i).mul(factor))));
  },
);

function exactDot(a: Float32Array, b: Float32Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

/** The optimiser's loops for vectors of `length`. WebAssembly would spend more on copying them than it saved. */
export function vectorKernels(backend: Backend, length: number): Arithmetic<Float32Array> | undefined {
  if (backend.name !== "native") return undefined;
  const sums = new Float32Array(Math.ceil(length / RUN));
  return {
    dot(a, b) {
      backend.compile(dotRuns)({ n: length, a, b, sums });
      let sum = 0;
      for (let i = 0; i < sums.length; i++) sum += sums[i];
      return Math.abs(sum) > TINY && Number.isFinite(sum) ? sum : exactDot(a, b);
    },
    addScaled: (a, factor, b) => backend.compile(addScaled)({ n: length, a, factor, b }),
  };
}
