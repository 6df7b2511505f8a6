import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createField, createGrid, isInputError } from "@ewald/grid";
import * as assert from "uvu/assert";
import { bytesSource, readPanel } from "../src/index.ts";

export const bytesOf = (chunks) => Buffer.concat([...chunks]);
export const file = (name, ...parts) => bytesSource(name, bytesOf(parts.map((part) => Buffer.from(part))));
export const tags = ({ notes }) => notes.map(({ tag }) => tag);
export const floats = (values) => Buffer.from(Float32Array.from(values).buffer);

export function values(source, options = {}) {
  const { panel } = readPanel(source, options);
  return [...panel.read(0, panel.traces)];
}

export function refuses(action, tag, message = /./) {
  assert.throws(action, (error) => {
    assert.ok(isInputError(error), error.stack);
    assert.is(error.tag, tag, error.message);
    assert.match(error.message, message);
    return true;
  });
}

export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), "ewald-formats-"));
  process.setMaxListeners(0).once("exit", () => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

export const model = createField(
  createGrid({ nx: 12, nz: 7, dx: 12.5, dz: 6.25, x0: -100.5, z0: 20 }),
  (x, z) => 1500 + 40 * z + x / 4,
);

export function recordingOf(survey, time, sample = (shot, i) => Math.sin(1 + shot + i)) {
  const gather = (shot) => ({
    shot: survey[shot],
    time,
    data: Float32Array.from({ length: survey[shot].receivers.length * time.samples }, (_, i) => sample(shot, i)),
  });
  return { survey, time, gather };
}

export const recording = recordingOf(
  [100.25, 350.5].map((x) => ({ source: { x, z: 6.5 }, receivers: [0, 12.5, 25].map((x) => ({ x, z: 10.125 })) })),
  { samples: 5, dt: 0.002, start: -0.004 },
);

export const contentsOf = ({ survey, time, gather }) => ({
  survey,
  time,
  data: survey.map((_, shot) => [...gather(shot).data]),
});

function ibm(value) {
  if (value === 0) return 0;
  const exponent = Math.floor(Math.log2(Math.abs(value)) / 4) + 1;
  return (
    (value < 0 ? 2 ** 31 : 0) + (exponent + 64) * 2 ** 24 + Math.round((Math.abs(value) / 16 ** exponent) * 2 ** 24)
  );
}

/** Big-endian bytes of one number; i2, u4, f8 and so on, as in NumPy. */
function bigEndian(type, value) {
  if (type === "ibm") return bigEndian("u4", ibm(value));
  if (type[0] === "f") return Buffer.from((type === "f4" ? Float32Array : Float64Array).of(value).buffer).reverse();
  return Buffer.from(BigUint64Array.of(BigInt(value)).buffer, 0, Number(type[1])).reverse();
}

const sampleTypes = {
  1: "ibm",
  2: "i4",
  3: "i2",
  5: "f4",
  6: "f8",
  7: "i3",
  8: "i1",
  9: "i8",
  10: "u4",
  11: "u2",
  12: "u8",
  15: "u3",
  16: "u1",
};
const shorts = [29, 69, 71, 89, 109, 115, 117, 215, 3217, 3221, 3225, 3255, 3503, 3505];

/**
 * SEG-Y built from the standard's byte positions, sharing nothing with the package's writer. A header maps a byte
 * position to a number, or to [type, number]. A trace is a header with `data`, and perhaps `extra` headers.
 */
export function segy(traces, { binary = {}, little = false, code = 5, text = "", records = [], trailer = [] } = {}) {
  const encode = (type, value) => (little ? bigEndian(type, value).reverse() : bigEndian(type, value));
  const block = (size, fields) => {
    const bytes = Buffer.alloc(size);
    for (const [byte, value] of Object.entries(fields))
      if (Number(byte))
        encode(...(Array.isArray(value) ? value : [shorts.includes(Number(byte)) ? "i2" : "i4", value])).copy(
          bytes,
          byte - 1,
        );
    return bytes;
  };
  const record = (content) => Buffer.concat([Buffer.from(content)], 3200);
  const head = block(3600, { 3217: 4000, 3221: traces[0]?.data.length ?? 1, 3225: code, ...binary });
  record(text).copy(head);
  const body = traces.flatMap((trace) => [
    block(240, { 115: trace.data.length, ...trace }),
    ...(trace.extra ?? []).map((fields) => block(240, fields)),
    ...trace.data.map((value) => encode(sampleTypes[code], value)),
  ]);
  return Buffer.concat([head, ...records.map(record), ...body, ...trailer.map(record)]);
}

export const sgy = (traces, options?) => file("shots.sgy", segy(traces, options));

export function npy(descr, fortran, shape, data) {
  const header = `{'descr': '${descr}', 'fortran_order': ${fortran ? "True" : "False"}, 'shape': (${shape},), }\n`;
  return file("array.npy", [0x93], "NUMPY", [1, 0, header.length, 0], header, data);
}
