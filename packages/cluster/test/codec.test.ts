import { deepStrictEqual } from "node:assert";
import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { decode, encode } from "../src/codec.ts";

const data = fc.anything({ withTypedArray: true, stringUnit: "binary", maxDepth: 3 });

test("plain data comes back exactly", () => {
  const examples = [[[-0, Number.NaN, -Infinity, undefined, ["number", "1"], JSON.parse('{"__proto__":{"a":1}}')]]];
  const property = fc.property(data, (value) => deepStrictEqual(decode(encode(value)), value));
  fc.assert(property, { seed: 1, numRuns: 300, examples });
});

test("a view costs its own bytes and little more, also in shared memory", () => {
  const view = new Float32Array(new SharedArrayBuffer(80_000), 400, 1000).fill(2);
  assert.ok(encode(view).length < 4032);
  assert.equal(decode(encode(view)), new Float32Array(1000).fill(2));
});

test("a truncated message is refused, and a damaged one is refused or read as data", () => {
  const isRefusal = (error) => error.tag === "bad-message";
  const property = fc.property(data, fc.nat(), fc.nat(255), (value, position, byte) => {
    const message = encode(value);
    assert.throws(() => decode(message.subarray(0, position % message.length)), isRefusal);
    message[position % message.length] = byte;
    try {
      encode(decode(message));
    } catch (error) {
      assert.ok(isRefusal(error));
    }
  });
  fc.assert(property, { seed: 2, numRuns: 300 });
});

test("what is not plain data, or is too long for Redis, is refused", () => {
  for (const value of [() => {}, new Map(), new SharedArrayBuffer(4), 1n])
    assert.throws(() => encode({ value }), /plain data/);
  assert.throws(() => encode(Array(513).fill(new Uint8Array(2 ** 20))), /512 MiB/);
});

test.run();
