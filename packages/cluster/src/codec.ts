import { InputError } from "@ewald/grid";

// A message is a format byte, the length of a JSON outline, the outline, and the bytes of its typed arrays in order,
// little-endian. In the outline every array starts with a tag, which leaves room for what JSON lacks.
const FORMAT = 1;
const PREAMBLE = 5;
/** Redis takes no longer value, and drops the connection of a client that sends one. */
const LONGEST = 2 ** 29;

const VIEWS = new Map(
  [Int8Array, Uint8Array, Uint8ClampedArray, Int16Array, Uint16Array, Int32Array, Uint32Array]
    .concat([Float32Array, Float64Array, BigInt64Array, BigUint64Array] as never[])
    .map((View) => [View.name, View]),
);

export function encode(data: unknown): Buffer {
  const chunks: Uint8Array[] = [];
  const outline = (value: unknown): unknown => {
    if (value === undefined) return ["undefined"];
    if (Object.is(value, -0)) return ["number", "-0"];
    if (typeof value === "number") return Number.isFinite(value) ? value : ["number", String(value)];
    if (value === null || typeof value === "string" || typeof value === "boolean") return value;
    if (Array.isArray(value)) return ["", ...Array.from(value, outline)];
    const kind = Object.prototype.toString.call(value).slice(8, -1);
    if (ArrayBuffer.isView(value) && VIEWS.has(kind)) {
      chunks.push(new Uint8Array(value.buffer, value.byteOffset, value.byteLength));
      return [kind, value.byteLength];
    }
    if (kind !== "Object") throw new TypeError(`A cluster can send only plain data and typed arrays, not a ${kind}.`);
    return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, outline(item)]));
  };
  const json = Buffer.from(JSON.stringify(outline(data)));
  const length = chunks.reduce((sum, chunk) => sum + chunk.length, PREAMBLE + json.length);
  if (length > LONGEST) throw new RangeError(`A message of ${length} bytes is over the 512 MiB that Redis takes.`);
  const preamble = Buffer.alloc(PREAMBLE, FORMAT);
  preamble.writeUInt32LE(json.length, 1);
  return Buffer.concat([preamble, json, ...chunks]);
}

/** Builds nothing but plain data, and never more of it than the message holds. */
export function decode(message: Buffer): unknown {
  let offset = 0;
  const take = (length: unknown): Buffer => {
    if (!Number.isInteger(length) || Number(length) < 0 || offset + Number(length) > message.length)
      throw new Error("it is cut short");
    offset += Number(length);
    return message.subarray(offset - Number(length), offset);
  };
  const build = (node: unknown): unknown => {
    if (node === null || typeof node !== "object") return node;
    if (!Array.isArray(node)) return Object.fromEntries(Object.entries(node).map(([key, item]) => [key, build(item)]));
    const [tag, detail] = node;
    if (tag === "") return node.slice(1).map(build);
    if (tag === "undefined") return undefined;
    if (tag === "number") return Number(detail);
    const View = VIEWS.get(tag);
    if (!View) throw new Error("it has an unknown type");
    return new View(new Uint8Array(take(detail)).buffer);
  };
  try {
    if (take(1)[0] !== FORMAT) throw new Error("it is in another format");
    const data = build(JSON.parse(take(take(4).readUInt32LE()).toString()));
    if (offset < message.length) throw new Error("it has bytes left over");
    return data;
  } catch (error) {
    throw new InputError("bad-message", `A message in Redis cannot be read: ${(error as Error).message}.`);
  }
}
