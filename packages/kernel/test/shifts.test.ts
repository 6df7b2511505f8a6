import { testIf } from "@ewald/testing";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { allocate, defineKernel, loadBackend } from "../src/index.ts";
import { createNativeBackend } from "../src/native/native-backend.ts";

const { name, lanes } = await loadBackend("auto");
const SHIFTS = [0, 1, 2, 3, 4, 5, 6, 7, 8];

async function tunedFor(flags) {
  const before = process.env.EWALD_CFLAGS ?? "";
  process.env.EWALD_CFLAGS = `-mavx2 -mfma ${flags}`;
  try {
    return await createNativeBackend();
  } finally {
    process.env.EWALD_CFLAGS = before;
  }
}

/** Every shift of two vectors that lie apart, after `between` has had its turn with their memory. */
function shifted(backend, between) {
  const kernel = defineKernel("shifts", { x: "floats", out: "floats", at: "int" }, (k, { x, out, at }) => {
    const [first, second] = [x.load(at), x.load(at.add(21))];
    between(k, x, at);
    const results = SHIFTS.map((shift) => k.shuffle(first, second, (lane) => lane + shift));
    for (const shift of SHIFTS) out.store(8 * shift, results[shift]);
  });
  const { x, out } = allocate(backend, { x: 40, out: 8 * SHIFTS.length }).arrays;
  x.set(x.map((_, i) => i));
  backend.compile(kernel)({ x, out, at: 3 });
  return [...out];
}

const erase = defineKernel("erase", { x: "floats" }, (_, { x }) => x.store(3, -1));
const BETWEEN = {
  nothing: () => {},
  "a store": (_, x, at) => x.store(at, -1),
  "a loop": (k, x) => k.loop(0, 40, 8, (i) => x.store(i, -1)),
  "a branch": (k, x, at) => k.if(at.eq(3), () => x.set(24, -1)),
  "a call": (k, x) => k.call(erase, { x }),
};

for (const [form, flags] of [
  ["whole vectors", "-mtune=generic"],
  ["halves", "-mtune=generic -D__tune_znver1__"],
])
  testIf(name === "native" && lanes >= 8, "AVX2", `a shift by ${form} takes the lanes that were loaded`, async () => {
    const backend = await tunedFor(flags);
    const joined = [3, 24].flatMap((start) => Array.from({ length: 8 }, (_, lane) => start + lane));
    const expected = SHIFTS.flatMap((shift) => joined.slice(shift, shift + 8));
    for (const [what, between] of Object.entries(BETWEEN))
      assert.equal(shifted(backend, between), expected, `with ${what} after the loads`);
  });

test.run();
