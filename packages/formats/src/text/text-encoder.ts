import { utf8 } from "../byte-source.ts";
import type { Encoder } from "../encoder.ts";
import { limits } from "../limits.ts";
import { tidy } from "../numbers.ts";
import type { PanelShape } from "../panel.ts";
import type { Reading } from "../reading.ts";

/** The shortest of the usual spellings that reads back as the same float. */
function spell(value: number): string {
  const digits = [6, 7, 8].find((count) => Math.fround(tidy(value, count)) === value);
  return `${tidy(value, digits ?? 9)}`;
}

/** A row for each depth or time, so the whole panel is gathered before any of it is written. */
export function textEncoder({ traces, samples, grid, time, kind }: PanelShape, reading: Reading): Encoder {
  reading.limit((traces + 1) * (samples + 10), limits.textCells, "cells of text", "Write a binary format.");
  const separator = /\.csv(\.gz)?$/i.test(reading.file) ? "," : /\.tsv(\.gz)?$/i.test(reading.file) ? "\t" : " ";
  const axis = kind === "traces" ? time : undefined;
  const names = Array.from({ length: traces }, (_, i) => (traces > 1 ? `trace_${i + 1}` : "amplitude"));
  const heading = grid
    ? `# ewald grid 1: nx=${traces} nz=${samples} dx=${grid.dx} dz=${grid.dz} x0=${grid.x0} z0=${grid.z0} (metres; a row for each depth)\n`
    : axis
      ? `# ${["time_s", ...names].join(separator)}\n`
      : "";
  const all = new Float32Array(traces * samples);
  return {
    head: utf8(heading),
    block(first, data) {
      all.set(data, first * samples);
      return new Uint8Array(0);
    },
    *tail() {
      for (let i = 0; i < samples; i++) {
        const cells = names.map((_, trace) => spell(all[trace * samples + i]));
        if (axis) cells.unshift(`${Number((axis.start + i * axis.dt).toFixed(13))}`);
        yield utf8(`${cells.join(separator)}\n`);
      }
    },
    holds: { axes: Boolean(grid ?? axis), geometry: false },
  };
}
