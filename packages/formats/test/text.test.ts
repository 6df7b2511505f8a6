import { test } from "uvu";
import * as assert from "uvu/assert";
import { decodeText, describe, readFrequencyData, readGeometry, readWavelet } from "../src/index.ts";
import { file, floats, npy, refuses, sgy } from "./fixtures.ts";

const utf16 = (text) => Buffer.from(text, "utf16le");
const utf32 = (text) => Buffer.from(Uint32Array.from(text, (letter) => letter.codePointAt(0)).buffer);

test("text decodes the same with a byte-order mark, as UTF-16 or UTF-32, in a code page and with any line ends", () => {
  const text = "title: Données\ndt: 4\n";
  const marked = `\ufeff${text}`;
  const wide = [marked, text].flatMap((form) => [utf16(form), utf16(form).swap16(), utf32(form), utf32(form).swap32()]);
  const narrow = [marked, text.replaceAll("\n", "\r\n"), text.replaceAll("\n", "\r"), `${text}\x1a`].map((form) =>
    Buffer.from(form),
  );
  for (const bytes of [...wide, ...narrow, Buffer.from(text, "latin1")]) assert.is(decodeText(bytes), text);
});

const table = "source_x,source_z,receiver_x,receiver_z\n1250.5,6,-12.5,10\n1250.5,6,2000,10\n";
const geometry = (text) => readGeometry(file("g.csv", text)).survey;

test("a geometry table reads the same however it was saved", () => {
  const expected = [{ source: { x: 1250.5, z: 6 }, receivers: [-12.5, 2000].map((x) => ({ x, z: 10 })) }];
  const european = table.replaceAll(",", ";").replaceAll(".", ",");
  for (const text of [
    table,
    utf16(`\ufeff${table.replaceAll(",", "\t").replaceAll("\n", "\r\n")}`),
    european,
    `sep=;\n${european.replaceAll("1250", "1.250")}`,
    european.replaceAll(";", "  "),
    `Line 7, shot in 2019,,,\n\n${table.toUpperCase()},,,\n# end\n`,
    table
      .replace(/[^,\n]+/g, '"$&"')
      .replaceAll("1250", "1,250")
      .replace("-", "−"),
    "Note,Receiver X (km),Rec Elev,Src Depth [m],SX\n=1+1,-0.0125,-10,6,1250.5\n,2,-10,6,1250.5\n",
  ])
    assert.equal(geometry(text), expected, String(text));
  assert.is(describe(file("g.csv", table)).kind, "geometry");
});

test("a damaged or ambiguous table is refused with its line and value", () => {
  for (const cell of ["n/a", "#DIV/0!", "", "NaN"])
    refuses(() => geometry(table.replace("1250.5", cell)), "bad-table", /^g.csv: line 2/);
  refuses(() => geometry("sx;sz;gx;gz\n1,250;6;0;10\n"), "ambiguous-number", /line 2 has "1,250"/);
  refuses(() => geometry(table.replaceAll(".", ",")), "bad-table", /6 cells under 4/);
  refuses(() => geometry("sx,gx\n1,2\n"), "bad-table", /no column is named source_z, receiver_z/);
});

test("a wavelet is a table of time and amplitude, or one trace in any format", () => {
  const expected = { time: { samples: 3, dt: 0.004, start: 0 }, data: Float32Array.of(0.5, -1, 0.25) };
  const data = [...expected.data];
  for (const [source, options] of [
    [file("w.txt", "# time_s amplitude\n0 0.5\n0.004 -1\n0.008 2.5D-1\n")],
    [file("w.txt", "0 0,5\n0,004 -1\n0,008 0,25\n")],
    [file("w.csv", "Amplitude;Time (ms);Remark\n0,5;0;ok\n-1;4;peak\n0,25;8\n")],
    [file("w.txt", "0.5\n-1\n0.25\n"), { dt: 0.004 }],
    [file("w.txt", "0,5\n-1\n0,25\n"), { dt: 0.004 }],
    [file("w.txt", "0.5 -1 0.25\n"), { dt: 0.004 }],
    [file("w.rsf", "n1=3 d1=0.004 data_format=native_float\f\f\x04", floats(data))],
    [npy("<f4", false, [3, 1], floats(data)), { dt: 0.004 }],
    [sgy([{ data }])],
  ])
    assert.equal(readWavelet(source, options).wavelet, expected);
});

test("a wavelet with unclear times or unusable values is refused", () => {
  const wavelet = (text) => () => readWavelet(file("w.csv", text));
  refuses(wavelet("0.5\n-1\n"), "no-interval", /--dt/);
  refuses(wavelet("0,0.5\n4,-1\n8,0.2\n"), "no-interval", /step by 4.*time_ms/);
  refuses(wavelet("t,a\n0,0.5\n0.004,-1\n0.016,0.2\n"), "uneven-times", /line 4/);
  refuses(wavelet("t,a\nn/a,0.5\n0.004,-1\n0.008,0.2\n"), "bad-table", /line 2/);
  refuses(wavelet("t,a\n0,0.5\n0.004,nan\n"), "bad-wavelet", /sample 2/);
  refuses(wavelet("t,a\n0,0\n0.004,0\n"), "bad-wavelet", /zero/);
  refuses(() => readWavelet(sgy([{ data: [1, -1] }, { data: [1, -1] }])), "bad-wavelet", /holds 2/);
});

test("frequency data of version 1 stay readable, and a later version is refused", () => {
  const text = `# ewald frequency data 1
frequency_hz,damping,shot,source_x,source_z,receiver_x,receiver_z,real,imaginary
5,0,1,100,6,0,10,3,-4
5,0.5,1,100,6,0,10,1e-9,0
`;
  const { data } = readFrequencyData(file("d.csv", text));
  const survey = [{ source: { x: 100, z: 6 }, receivers: [{ x: 0, z: 10 }] }];
  assert.equal(data[0], { frequency: 5, damping: 0, survey, values: [Float64Array.of(3, -4)] });
  assert.is(data[1].survey, data[0].survey);
  const { kind, max, frequencies } = describe(file("d.csv", text));
  assert.equal([kind, max, frequencies], ["frequency-data", 5, [5, 5]]);
  refuses(() => readFrequencyData(file("d.csv", text.replace("data 1", "data 2"))), "unsupported", /version 2/);
});

test.run();
