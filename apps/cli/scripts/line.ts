import { join } from "node:path";
import { movingSpread, ricker } from "@ewald/acquisition";
import { encodeRecording } from "@ewald/formats";
import { writeAtomic } from "@ewald/formats/node";
import { createField, createGrid } from "@ewald/grid";
import { simulateSurvey } from "@ewald/inversion";

const grid = createGrid({ nx: 385, nz: 126, dx: 24 });
const time = { samples: 500, dt: 0.008, start: 0 };
const receivers = { first: 100, spacing: 25, count: 120, depth: 24 };

/** The kinds of stage that are measured. */
export const stages = {
  "frequency domain, 8 Hz": { frequencies: [8] },
  "time domain, 2 to 5 Hz": { objective: "time-domain", band: [2, 5], source: "known" },
};

/**
 * Writes a streamer line of 120 channels and 4 s over a 9.2 × 3 km model, and returns a job on it. The earth varies with
 * depth alone, so one simulated shot serves for all.
 */
export async function writeLine(folder: string, shots: number): Promise<object> {
  const sources = { first: 100, spacing: 6000 / shots, count: shots, depth: 24 };
  const survey = movingSpread({ sources, receivers });
  const model = { grid, velocity: createField(grid, (_, z) => 1700 + 0.8 * z + (z > 700 ? 200 : 0)).data };
  const wavelet = ricker({ peakFrequency: 5, delay: 0.3, dt: time.dt });
  const { data } = (await simulateSurvey({ model, survey: survey.slice(0, 1), wavelet, time }).recording()).gather(0);
  const path = join(folder, `${shots}-shots.sgy`);
  writeAtomic(path, encodeRecording(path, { survey, time, gather: (shot) => ({ shot: survey[shot], time, data }) }));
  return { data: path, start: { grid, profile: [1700, 4200] }, wavelet: { ricker: 5, delay: 0.3 } };
}
