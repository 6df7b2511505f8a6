import type { Gather, Recording, Wavelet } from "@ewald/acquisition";
import type { Field } from "@ewald/grid";
import { createEncoder } from "./create-encoder.ts";
import type { Encoder } from "./encoder.ts";
import { option } from "./options.ts";
import { blocksOf, type Panel, type PanelShape, readFrom } from "./panel.ts";
import { type Note, Reading } from "./reading.ts";
import { lineHeader } from "./survey/line-header.ts";

/** A file's bytes, made as they are taken, once. `notes` says what its format cannot hold. */
export type Encoded = Iterable<Uint8Array> & { readonly notes: Note[] };

/** Any panel, in the format that the extension of `name` asks for; a further .gz compresses it. */
export function encodePanel(name: string, panel: Panel): Encoded {
  return encodeBlocks(name, panel, blocksOf(panel));
}

/** A model, gradient or image. */
export function encodeModel(name: string, { grid, data }: Field): Encoded {
  demandLength(data, grid.nx * grid.nz, "The field");
  return encodePanel(name, { kind: "model", traces: grid.nx, samples: grid.nz, grid, read: readFrom(data, grid.nz) });
}

export function encodeWavelet(name: string, { time, data }: Wavelet): Encoded {
  demandLength(data, time.samples, "The wavelet");
  return encodePanel(name, { kind: "traces", traces: 1, samples: time.samples, time, read: () => data });
}

/** Fetches one shot at a time. */
export function encodeRecording(name: string, recording: Recording): Encoded {
  const { shape, block } = surveyLayout(recording);
  function* blocks(): Generator<[number, Float32Array]> {
    for (const shot of recording.survey.keys()) yield block(shot, recording.gather(shot));
  }
  return encodeBlocks(name, shape, blocks());
}

/** Like `encodeRecording`, for shots that arrive in order while they are computed. */
export function encodeGathers(
  name: string,
  recording: Omit<Recording, "gather">,
  gathers: AsyncIterable<Gather>,
): AsyncIterable<Uint8Array> & { readonly notes: Note[] } {
  const { shape, block } = surveyLayout(recording);
  const encoder = createEncoder(name, shape);
  async function* chunks(): AsyncGenerator<Uint8Array> {
    yield encoder.head;
    let shot = 0;
    for await (const gather of gathers) yield encoder.block(...block(shot++, gather));
    if (shot < recording.survey.length) throw new RangeError(`Only ${shot} of ${recording.survey.length} shots came.`);
    yield* encoder.tail?.() ?? [];
  }
  return Object.assign(chunks(), { notes: losses(name, shape, encoder) });
}

function encodeBlocks(name: string, shape: PanelShape, blocks: Iterable<[number, Float32Array]>): Encoded {
  const encoder = createEncoder(name, shape);
  function* chunks(): Generator<Uint8Array> {
    yield encoder.head;
    for (const [first, data] of blocks) yield encoder.block(first, data);
    yield* encoder.tail?.() ?? [];
  }
  return Object.assign(chunks(), { notes: losses(name, shape, encoder) });
}

function surveyLayout({ survey, time }: Omit<Recording, "gather">): {
  shape: PanelShape;
  block(shot: number, gather: Gather): [number, Float32Array];
} {
  const firsts = [0];
  for (const [shot, { receivers }] of survey.entries()) firsts.push(firsts[shot] + receivers.length);
  const shotOf = new Int32Array(firsts[survey.length]);
  for (const shot of survey.keys()) shotOf.fill(shot, firsts[shot], firsts[shot + 1]);
  const header: PanelShape["header"] = (trace) => {
    const shot = shotOf[trace];
    const channel = trace - firsts[shot];
    return lineHeader(shot, channel, survey[shot].source, survey[shot].receivers[channel], time.start);
  };
  return {
    shape: { kind: "traces", traces: shotOf.length, samples: time.samples, time, header },
    block(shot, { data }) {
      demandLength(data, (survey[shot]?.receivers.length ?? 0) * time.samples, `Shot ${shot}`);
      return [firsts[shot], data];
    },
  };
}

function demandLength(data: Float32Array, length: number, what: string): void {
  if (data.length !== length) throw new RangeError(`${what} has ${data.length} values, not ${length}.`);
}

function losses(name: string, { traces, samples, grid, time, header }: PanelShape, { holds }: Encoder): Note[] {
  const file = new Reading(name);
  const axes = grid
    ? [option("spacing", `${grid.dx}x${grid.dz}`), option("origin", `${grid.x0},${grid.z0}`)].join(" and ")
    : time && option("dt", `${time.dt}`);
  if (axes && !holds.axes)
    file.note(
      "axes-lost",
      `this format does not hold the axes of these ${traces} × ${samples} values. Read it with ${axes}.`,
    );
  if (header && !holds.geometry)
    file.note("geometry-lost", "this format does not hold these trace headers. SEG-Y and SU do.");
  return file.notes;
}
