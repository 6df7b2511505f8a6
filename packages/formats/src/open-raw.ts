import type { ByteSource } from "./byte-source.ts";
import { extensionOf } from "./detect-format.ts";
import { option } from "./options.ts";
import type { Contents } from "./panel.ts";
import { readPacked } from "./read-packed.ts";
import type { Reading } from "./reading.ts";
import { bytesPerSample, encodingName, likelyLittle } from "./samples.ts";

/** Values with no header at all. */
export function openRaw(source: ByteSource, reading: Reading): Contents {
  const {
    shape,
    byteOrder,
    sampleType: type = extensionOf(source.name) === "f64" ? "float64" : "float32",
  } = reading.options;
  const size = bytesPerSample[type];
  const count = source.size / size;
  if (shape && shape[0] * shape[1] !== count) {
    const expected = shape[0] * shape[1] * size;
    const wayOut = source.size === 2 * expected ? option("sampleType", "float64") : option("shape", "NXxNZ");
    const message = `the size does not fit the shape: ${shape.join(" × ")} ${type} values take ${expected} bytes, and the file has ${source.size} (${count} values). Set ${wayOut}.`;
    throw reading.error("shape-mismatch", message, { expected, size: source.size });
  }
  if (!Number.isInteger(count))
    throw reading.error(
      "unknown-format",
      `the format is not known, and ${source.size} bytes are not a whole number of ${type} values. Set ${option("format")} or ${option("sampleType")}.`,
    );
  const middle = Math.floor(count / 2);
  const probe = source.read(middle * size, Math.min(count - middle, 2 ** 14) * size);
  const little = byteOrder ? byteOrder === "little" : (likelyLittle(probe, type) ?? true);
  if (!little && !byteOrder)
    reading.note(
      "byte-order",
      `read as big-endian, since its values make no sense otherwise; ${option("byteOrder")} overrides this.`,
    );
  const [traces, samples] = shape ? (reading.options.transpose ? [shape[1], shape[0]] : shape) : [count, 1];
  const encoding = { type, little };
  const read = readPacked(source, 0, samples, encoding);
  return { format: "raw", encoding: encodingName(encoding), traces, samples, read, flat: !shape };
}
