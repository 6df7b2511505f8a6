import pako from "pako";
import { type ByteSource, readHead } from "./byte-source.ts";
import { limits } from "./limits.ts";
import type { Reading } from "./reading.ts";

const chunkSize = 2 ** 20;
const wayOut = "Unpack it with gunzip first.";

/** The source unpacked into memory if it is gzip, and otherwise as it is. */
export function gunzip(source: ByteSource, reading: Reading): ByteSource {
  const head = readHead(source, 4);
  if (head[0] !== 0x1f || head[1] !== 0x8b || head[2] !== 8 || head[3] > 31) return source;
  reading.limit(source.size, limits.gzipBytes - 1, "bytes of gzip", wayOut);
  const inflate = new pako.Inflate({ chunkSize }) as pako.Inflate & { ended: boolean; strm: { next_in: number } };
  const chunks: Uint8Array[] = [];
  let size = 0;
  inflate.onData = (chunk: Uint8Array): void => {
    chunks.push(chunk);
    size += chunk.length;
    // The size in the trailer may lie, so a bomb is known by what it has given for the bytes taken so far.
    const taken = inflate.strm.next_in;
    const limit = Math.min(limits.gzipBytes, Math.max(limits.gzipFreeBytes, limits.gzipRatio * taken));
    if (size > limit)
      reading.limit(Math.round((size * source.size) / taken), limit, "bytes or so once unpacked", wayOut);
  };
  inflate.push(source.read(0, source.size));
  if (inflate.err || !inflate.ended) {
    const fault = inflate.err ? `is damaged (${inflate.msg})` : `is truncated at byte ${source.size}`;
    throw reading.error("bad-gzip", `the gzip stream ${fault}. Copy the file again.`);
  }
  return { ...source, size, read: (offset, length) => readChunks(chunks, offset, length) };
}

/** All chunks but the last are full. */
function readChunks(chunks: readonly Uint8Array[], offset: number, length: number): Uint8Array {
  const partAt = (at: number): Uint8Array =>
    chunks[Math.floor(at / chunkSize)].subarray(at % chunkSize, (at % chunkSize) + offset + length - at);
  if (length > 0 && (offset % chunkSize) + length <= chunkSize) return partAt(offset);
  const bytes = new Uint8Array(length);
  for (let done = 0; done < length; done += chunkSize - ((offset + done) % chunkSize))
    bytes.set(partAt(offset + done), done);
  return bytes;
}
