import { relativeError } from "@ewald/testing";
import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { allocate, attach, bytesOf, defineKernel, loadBackend } from "../src/index.ts";

const formula = (a, b) =>
  a
    .lt(b)
    .and(a.ge(-3).or(b.eq(0).not()))
    .select(a.mul(b).sub(1).abs().sqrt().min(4), a.neg().div(b.abs().add(2)).max(b));
const reference = (a, b) =>
  a < b && (a >= -3 || b !== 0) ? Math.min(Math.sqrt(Math.abs(a * b - 1)), 4) : Math.max(-a / (Math.abs(b) + 2), b);

const both = defineKernel("both", { a: "floats", b: "floats", wide: "floats", narrow: "floats" }, (k, v) => {
  k.loop(0, 32, k.lanes, (i) => v.wide.store(i, formula(v.a.load(i), v.b.load(i))));
  k.loop(31, -1, -1, (i) => v.narrow.set(i, formula(v.a.get(i), v.b.get(i))));
});

const scale = defineKernel("scale", { n: "int", by: "float", from: "floats", to: "floats" }, (k, v) =>
  k.loop(0, v.n, k.lanes, (i) => v.to.store(i, v.from.load(i).mul(v.by))),
);

for (const backend of new Set([await loadBackend("auto"), await loadBackend("wasm")])) {
  const { name, lanes } = backend;

  test(`${name}: vectors and scalars follow a plain loop`, () => {
    const values = fc.array(
      fc.integer({ min: -40, max: 40 }).map((n) => n / 4),
      { minLength: 32, maxLength: 32 },
    );
    const property = fc.property(values, values, (a, b) => {
      const { arrays } = allocate(backend, { a: 32, b: 32, wide: 32, narrow: 32 });
      arrays.a.set(a);
      arrays.b.set(b);
      backend.compile(both)(arrays);
      const expected = a.map((value, i) => reference(value, b[i]));
      return relativeError(arrays.wide, expected) < 1e-6 && relativeError(arrays.narrow, expected) < 1e-6;
    });
    fc.assert(property, { seed: 1, numRuns: 30 });
  });

  test(`${name}: integers, branches and while loops count Collatz steps`, () => {
    const collatz = defineKernel("collatz", { start: "int", out: "ints" }, (k, { start, out }) => {
      const [n, steps, peak] = [k.variable(start), k.variable(k.int(0)), k.variable(k.int(0))];
      k.while(
        () => n.get().gt(1),
        () => {
          k.if(
            n.get().rem(2).eq(0),
            () => n.update((v) => v.div(2)),
            () => n.update((v) => v.mul(3).add(1)),
          );
          steps.update((v) => v.add(1));
          peak.update((v) => v.max(n.get()));
        },
      );
      out.set(0, steps.get());
      out.set(1, peak.get());
      out.set(2, start.sub(30).min(5).toFloat().mul(1.5).toInt());
    });
    const out = new Int32Array(3);
    backend.compile(collatz)({ start: 27, out });
    assert.equal([...out], [111, 9232, -4]);
  });

  test(`${name}: shuffles, sums, broadcasts, streams and calls reach the right elements`, () => {
    const mixed = defineKernel("mixed", { x: "floats", out: "floats", at: "int" }, (k, { x, out, at }) => {
      const middle = x.from(at);
      middle.prefetch(64);
      out.stream(
        0,
        k.shuffle(middle.load(-k.lanes), x.load(at), (lane) => lane + 3),
      );
      out.set(
        16,
        k
          .vector((lane) => lane)
          .mul(x.broadcast(at.sub(4999)))
          .sum(),
      );
      out.set(17, x.get(at.sub(9000).add(9001)));
      k.call(scale, { n: 16, by: 2, from: x.from(5), to: out.from(32) });
    });
    const { x, out } = allocate(backend, { x: 6000, out: 48 }).arrays;
    x.set(x.map((_, i) => i));
    backend.compile(mixed)({ x, out, at: 5001 });
    assert.equal(out.slice(0, lanes), x.slice(5004 - lanes, 5004));
    assert.equal([out[16], out[17], out[32], out[47]], [lanes * (lanes - 1), 5002, 10, 40]);
  });

  test(`${name}: arrays from anywhere work, and views that overlap alias`, () => {
    for (const buffer of [new ArrayBuffer(192), new SharedArrayBuffer(192)]) {
      const x = new Float32Array(buffer).fill(1);
      backend.compile(scale)({ n: 32, by: 2, from: x, to: x.subarray(16) });
      assert.equal([x[0], x[16], x[47]], [1, 2, 4]);
    }
  });

  test(`${name}: a shared workspace is the same memory after it is posted`, () => {
    const layout = { from: 17, counts: { ints: 3 }, to: 16 };
    const { arrays, memory } = allocate(backend, layout, { shared: true });
    arrays.from.fill(3);
    backend.compile(scale)({ ...attach(structuredClone(memory), layout).arrays, n: 16, by: 2 });
    assert.is(arrays.to[15], 6);
    assert.is(bytesOf(layout), 256);
  });

  test(`${name}: subnormal numbers still exist in JavaScript after a kernel`, () => {
    const x = new Float32Array(16).fill(1e-20);
    backend.compile(scale)({ n: 16, by: 1e-20, from: x, to: x });
    assert.is(x[0] === 0, name === "native");
    assert.ok(Math.fround(Number("1e-20") * 1e-20) > 0);
  });

  test(`${name}: a wrong argument is named`, () => {
    const x = new Float32Array(16);
    assert.throws(() => backend.compile(scale)({ n: 1.5, by: 1, from: x, to: x }), /integer for n/);
    assert.throws(
      () => backend.compile(scale)({ n: 0, by: 1, from: x, to: new Float64Array(4) }),
      /Float32Array for to/,
    );
  });
}

test("WebAssembly refuses more than 4 GiB with the size", async () => {
  const backend = await loadBackend("wasm");
  assert.throws(() => allocate(backend, { x: 2 ** 31 }), /8\.0 GiB/);
});

test.run();
