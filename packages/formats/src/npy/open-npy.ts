import { type ByteSource, latin1, readHead, viewOf } from "../byte-source.ts";
import type { Contents } from "../panel.ts";
import { readPacked } from "../read-packed.ts";
import { quote, type Reading } from "../reading.ts";
import { bytesPerSample, encodingName, type SampleType } from "../samples.ts";

const typeNames: Record<string, string> = { f: "float", i: "int", u: "uint" };

/** NumPy's format, versions 1 to 3. The header is matched, never evaluated. */
export function openNpy(source: ByteSource, reading: Reading): Contents {
  const head = readHead(source, 2 ** 16 + 12);
  const damaged = (): Error =>
    reading.error("bad-header", "this is not a whole npy header. Save the array again with numpy.save.");
  if (head.length < 12 || latin1(head.subarray(1, 6)) !== "NUMPY") throw damaged();
  const start = head[6] === 1 ? 10 + viewOf(head).getUint16(8, true) : 12 + viewOf(head).getUint32(8, true);
  const header = latin1(head.subarray(10, start));
  const descr = /['"]descr['"]:\s*['"]?([^'",]*)/.exec(header)?.[1];
  const sizes = /['"]shape['"]:\s*\(([\dL, ]*)\)/.exec(header)?.[1];
  const order = /['"]fortran_order['"]:\s*(True|False)/.exec(header)?.[1];
  if (start > head.length || descr === undefined || sizes === undefined || !order) throw damaged();

  const type = `${typeNames[descr[1]]}${8 * Number(descr.slice(2))}` as SampleType;
  if (!(type in bytesPerSample))
    throw reading.error("unsupported", `values of type ${quote(descr)} are not read. Save them with astype("f4").`);
  const shape = (sizes.match(/\d+/g) ?? []).map(Number);
  const count = shape.reduce((product, size) => product * size, 1);
  if (!count) throw reading.error("no-traces", `the array of shape (${sizes}) is empty.`);
  const end = start + count * bytesPerSample[type];
  if (end > source.size)
    throw reading.error(
      "truncated",
      `truncated: shape (${sizes}) takes ${end} bytes, and the file ends at byte ${source.size}. Copy it again.`,
    );

  const axes = shape.filter((size) => size > 1);
  const fortran = order === "True" && axes.length > 1;
  if (fortran && axes.length > 2)
    throw reading.error(
      "unsupported",
      `shape (${sizes}) in Fortran order is not read. Save numpy.ascontiguousarray of it.`,
    );
  const samples = (fortran ? axes[0] : axes.at(-1)) ?? 1;
  const encoding = { type, little: descr[0] !== ">" };
  return {
    format: "npy",
    encoding: encodingName(encoding),
    traces: count / samples,
    samples,
    read: readPacked(source, start, samples, encoding),
    volume: axes.length > 2 ? shape : undefined,
    // A model has shape (nz, nx), and traces have shape (traces, samples).
    across: axes.length !== 2 ? undefined : fortran ? "traces" : "model",
    unlabelled: true,
  };
}
