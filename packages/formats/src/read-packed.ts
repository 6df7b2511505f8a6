import type { ByteSource } from "./byte-source.ts";
import type { Panel } from "./panel.ts";
import { bytesPerSample, decodeSamples, type Encoding } from "./samples.ts";

const valuesPerRead = 2 ** 20;

/** A panel's `read` over columns that follow each other from byte `start` with nothing between them. */
export function readPacked(source: ByteSource, start: number, samples: number, encoding: Encoding): Panel["read"] {
  const size = bytesPerSample[encoding.type];
  return (first, count) => {
    const data = new Float32Array(count * samples);
    for (let done = 0; done < data.length; done += valuesPerRead) {
      const part = data.subarray(done, done + valuesPerRead);
      decodeSamples(source.read(start + (first * samples + done) * size, part.length * size), encoding, part);
    }
    return data;
  };
}
