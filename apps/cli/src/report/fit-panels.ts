import { describeSurvey, offsetsOf } from "@ewald/acquisition";
import { type Axis, curves, image, type Panel } from "@ewald/figures";
import type { Fit } from "@ewald/inversion";
import { rounded } from "../terminal/units.ts";

const MOST_CELLS = 400;

/** Cells about `spacing` wide over a range, and the cell of a value. */
function cells(
  label: string,
  [least, most]: readonly [number, number],
  spacing: number,
): Axis & { of(value: number): number } {
  const step = Math.max(spacing, (most - least) / MOST_CELLS) || 1;
  const of = (value: number): number => Math.floor((value - least) / step + 0.501);
  return { label, count: of(most) + 1, start: least, step, of };
}

/** The phase residual by source and offset. Where it wraps round, the prediction has slipped a cycle. */
export function phasePanel({ observed: { survey }, residuals }: Fit, title: string): Panel {
  const { sources, receivers, signedOffsets } = describeSurvey(survey);
  const shots = survey
    .map((shot, i) => ({ shot, phases: residuals[i] }))
    .sort((a, b) => a.shot.source.x - b.shot.source.x);
  // In a borehole the offsets say nothing, and where the sources are irregular their positions would leave gaps.
  const vertical = receivers.z[1] - receivers.z[0] > receivers.x[1] - receivers.x[0];
  const across = vertical
    ? cells("Receiver depth (m)", receivers.z, receivers.spacing)
    : cells("Offset (m)", signedOffsets, receivers.spacing);
  const byPosition = cells(
    "Source position (m)",
    sources.x,
    (sources.x[1] - sources.x[0]) / Math.max(shots.length - 1, 1),
  );
  const regular = shots.every(({ shot }, i) => byPosition.of(shot.source.x) === i);
  const along = regular ? byPosition : cells("Source, from the left", [1, shots.length], 1);

  const data = new Float32Array(across.count * along.count).fill(Number.NaN);
  for (const [i, { shot, phases }] of shots.entries()) {
    const places = vertical ? shot.receivers.map(({ z }) => z) : offsetsOf(shot);
    for (const [r, place] of places.entries())
      data[across.of(place) * along.count + (regular ? i : along.of(i + 1))] = phases[r];
  }
  return image({ data, x: across, y: along }, { title, colors: "cyclic", label: "Phase residual (rad)", aspect: 0.75 });
}

/** The observed and predicted wave along the receivers of the middle shot, both over the observed amplitude nearby. */
export function wavePanel({ observed, predicted }: Fit, title: string): Panel {
  const middle = observed.survey.length >> 1;
  const shot = observed.survey[middle];
  const offsets = offsetsOf(shot);
  const vertical = offsets.every((offset) => offset === offsets[0]);
  const places = vertical ? shot.receivers.map(({ z }) => z) : offsets;
  const order = [...places.keys()].sort((a, b) => places[a] - places[b]);
  const moduli = order.map((r) => Math.hypot(observed.values[middle][2 * r], observed.values[middle][2 * r + 1]));
  const reach = Math.ceil(order.length / 30);
  const gain = (i: number): number => 1 / (Math.max(...moduli.slice(Math.max(0, i - reach), i + reach + 1)) || 1);
  const x = order.map((r) => places[r]);
  const wave = ({ values }: Fit["observed"]): number[] => order.map((r, i) => values[middle][2 * r] * gain(i));
  return curves(
    [
      { name: "Observed", x, y: wave(observed) },
      { name: "Predicted", x, y: wave(predicted), dashed: true },
    ],
    {
      title: `${title}: the shot at ${rounded(shot.source.x, 6)} m, ${rounded(observed.frequency)} Hz`,
      xLabel: vertical ? "Receiver depth (m)" : "Offset (m)",
      yLabel: "Real part, balanced",
      yRange: [-1.6, 1.6],
      aspect: 0.2,
    },
  );
}
