import { option } from "../options.ts";
import type { Reading } from "../reading.ts";
import { bytesPerSample, type SampleType } from "../samples.ts";

/** `byte` counts from 1, as in the standard. */
export interface HeaderField {
  readonly byte: number;
  readonly type: SampleType;
}

export const traceHeaderBytes = 240;

export const standardFields = {
  record: { byte: 9, type: "int32" },
  channel: { byte: 13, type: "int32" },
  code: { byte: 29, type: "int16" },
  offset: { byte: 37, type: "int32" },
  receiverElevation: { byte: 41, type: "int32" },
  sourceElevation: { byte: 45, type: "int32" },
  sourceDepth: { byte: 49, type: "int32" },
  elevationScalar: { byte: 69, type: "int16" },
  coordinateScalar: { byte: 71, type: "int16" },
  sourceX: { byte: 73, type: "int32" },
  sourceY: { byte: 77, type: "int32" },
  receiverX: { byte: 81, type: "int32" },
  receiverY: { byte: 85, type: "int32" },
  coordinateUnits: { byte: 89, type: "int16" },
  delay: { byte: 109, type: "int16" },
  timeScalar: { byte: 215, type: "int16" },
} as const;

/** The standard header has no place for a receiver's depth. */
export type HeaderName = keyof typeof standardFields | "receiverDepth";

/** Where a file keeps a value, if not in its standard place: a byte from 1, with a type if that differs too. Byte 0 means nowhere. */
export type HeaderPositions = { readonly [Name in HeaderName]?: number | HeaderField };

/** Revision 2's trace header extension 1: unscaled doubles that replace the standard values unless they are zero. */
export const extensionBytes: Partial<Record<HeaderName, number>> = {
  receiverElevation: 33,
  receiverDepth: 41,
  sourceElevation: 49,
  sourceDepth: 57,
  sourceX: 97,
  sourceY: 105,
  receiverX: 113,
  receiverY: 121,
  offset: 129,
};

/** The standard fields with the `headers` option laid over them; `size` is that of all a trace's headers. */
export function headerFields(size: number, reading: Reading): Record<HeaderName, HeaderField> {
  const fields: Record<HeaderName, HeaderField> = { ...standardFields, receiverDepth: { byte: 0, type: "int32" } };
  for (const [name, position] of Object.entries(reading.options.headers ?? {}) as [
    HeaderName,
    number | HeaderField | undefined,
  ][]) {
    if (position === undefined) continue;
    if (!Object.hasOwn(fields, name))
      throw reading.error(
        "bad-option",
        `${option("headers")} names ${name}; the names are ${Object.keys(fields).join(", ")}.`,
      );
    const { byte, type = fields[name].type } = typeof position === "number" ? { byte: position } : position;
    if (!(Number.isInteger(byte) && byte >= 0 && byte - 1 + bytesPerSample[type] <= size))
      throw reading.error(
        "bad-option",
        `${option("headers")} puts ${name} (${type}) at byte ${byte}; it must lie within bytes 1 to ${size}, with a type such as int16, int32 or float32.`,
      );
    fields[name] = { byte, type };
  }
  return fields;
}

/** A positive scalar multiplies, a negative one divides, and zero means one. */
export function applyScalar(value: number, scalar: number): number {
  return scalar < 0 ? value / -scalar : value * (scalar || 1);
}
