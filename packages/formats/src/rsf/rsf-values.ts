import { type ByteSource, latin1 } from "../byte-source.ts";
import { gunzip } from "../gunzip.ts";
import { limits } from "../limits.ts";
import { type Contents, readFrom } from "../panel.ts";
import { readPacked } from "../read-packed.ts";
import { quote, type Reading } from "../reading.ts";
import { bytesPerSample, encodingName, likelyLittle, type SampleType } from "../samples.ts";
import type { RsfHeader } from "./rsf-header.ts";

const types: Record<string, SampleType> = {
  float: "float32",
  double: "float64",
  int: "int32",
  short: "int16",
  char: "int8",
  uchar: "uint8",
  long: "int64",
};

/** The values of an RSF file, wherever and however they are stored. */
export function rsfValues(
  file: ByteSource,
  header: RsfHeader,
  traces: number,
  samples: number,
  reading: Reading,
): Pick<Contents, "read" | "encoding"> {
  const stated = header.text("data_format");
  const [, form, name] = /^(native|xdr|ascii)_(float|double|int|short|u?char|long)$/.exec(stated ?? "xdr_float") ?? [];
  if (!form) throw header.fault("data_format", "a real type, such as native_float or xdr_float");
  if (!stated && (header.number("esize") ?? 4) !== 4) throw header.fault("esize", "4, unless data_format is given");
  const [source, start] =
    header.dataStart === undefined ? [findBinary(file, header, reading), 0] : [file, header.dataStart];
  const demand = (needed: number, found: number, unit: string): void => {
    const sizes = `${traces} × ${samples} values take ${needed} ${unit}, and ${source.name} holds ${found}`;
    if (found < needed)
      throw reading.error(
        "truncated",
        `truncated: ${sizes}: it ends at byte ${source.size}, in trace ${Math.floor((found / needed) * traces) + 1}. Copy it again, or mend n1 and n2.`,
      );
    if (found > needed) reading.warn("extra-bytes", `${sizes}; the rest is ignored. Check n1 and n2.`);
  };

  if (form === "ascii") {
    reading.limit(source.size, limits.textBytes, "bytes of text", "Convert it with sfdd form=native.");
    const data = Float32Array.from(latin1(source.read(start, source.size - start)).match(/\S+/g) ?? [], Number);
    demand(traces * samples, data.length, "numbers");
    return { read: readFrom(data, samples), encoding: "text" };
  }
  const type = types[name];
  demand(traces * samples * bytesPerSample[type], source.size - start, "bytes");
  const { byteOrder } = reading.options;
  const guess = (): boolean => likelyLittle(source.read(start, 4 * Math.min(traces * samples, 2 ** 14)), type) ?? true;
  const encoding = { type, little: byteOrder ? byteOrder === "little" : stated ? form === "native" : guess() };
  return { read: readPacked(source, start, samples, encoding), encoding: encodingName(encoding) };
}

/** Files get moved, so a binary that is not where the header says is looked for beside the header. */
function findBinary(file: ByteSource, header: RsfHeader, reading: Reading): ByteSource {
  const path = header.text("in");
  if (!path || path === "stdin")
    throw reading.error(
      "truncated",
      `truncated: the file ends at byte ${file.size}, with no values after its header and no other file named by in=. Copy it again.`,
    );
  const name = path.split(/[/\\]/).at(-1) ?? path;
  for (const candidate of [path, name, `${name}.gz`]) {
    const binary = file.sibling?.(candidate);
    if (binary) return gunzip(binary, reading);
  }
  throw reading.error(
    "no-binary",
    `its values are in ${quote(path)}, which was not found. Put ${quote(name)} beside the header.`,
    { path },
  );
}
