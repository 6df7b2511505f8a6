import { type Note, readFrequencyData, readModel, readRecording, readWavelet } from "@ewald/formats";
import { type EarthModel, smoothModel } from "@ewald/grid";
import { type Planning, planInversion, type Setting } from "@ewald/inversion";
import { follow, type Update } from "../../workers/follow.ts";
import type { Opened } from "../opened.ts";
import { allCores } from "./all-cores.ts";
import { sourceOf } from "./source-of.ts";

export interface FileInversion extends Pick<Planning, "strategy" | "maxFrequency" | "freeSurface"> {
  readonly data: Opened;
  /** Whether the data are at single frequencies, and not traces. */
  readonly isFrequencyData: boolean;
  /** Fitted to the data when absent. */
  readonly start?: Opened;
  /** In metres; zero leaves the start as it is. */
  readonly smoothing: number;
  readonly wavelet?: Opened;
}

/** Plans from the data and inverts. Each update carries what was noted on reading and planning. */
export async function* invertFiles(request: FileInversion): AsyncGenerator<Update & { notes: readonly string[] }> {
  const { strategy, maxFrequency, freeSurface, smoothing } = request;
  const read: Note[] = [];
  const noted = <Result extends { notes: Note[] }>(result: Result): Result => {
    read.push(...result.notes);
    return result;
  };
  const loadStart = (opened: Opened): EarthModel => {
    const { grid, data } = noted(readModel(...sourceOf(opened))).field;
    const model = { grid, velocity: data };
    return smoothing > 0 ? smoothModel(model, { x: smoothing, z: smoothing }) : model;
  };

  const [source, options] = sourceOf(request.data);
  const data: Setting["data"] = request.isFrequencyData
    ? noted(readFrequencyData(source)).data
    : noted(readRecording(source, options)).recording;
  const wavelet = request.wavelet && noted(readWavelet(...sourceOf(request.wavelet))).wavelet;
  const setting = { ...allCores(), data, wavelet, freeSurface, start: request.start && loadStart(request.start) };
  const { plan, start, notes: planned } = await planInversion({ ...setting, strategy, maxFrequency });
  const notes = [...read.map(({ message }) => message), ...planned];
  for await (const update of follow({ ...setting, start, plan })) yield { ...update, notes };
}
