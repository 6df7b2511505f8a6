import { InputError, type ModelGradient, type Parameter } from "@ewald/grid";
import type { GradientResult } from "../objective.ts";
import type { Compared } from "./compare-task.ts";

type Sums = Partial<Record<string, Float64Array>>;

function add(sums: Sums, arrays: Partial<Record<string, Float32Array>>, factor: number): void {
  for (const [name, values] of Object.entries(arrays)) {
    if (!values) continue;
    const sum = sums[name] ?? new Float64Array(values.length);
    for (let i = 0; i < sum.length; i++) sum[i] += factor * values[i];
    sums[name] = sum;
  }
}

function divided(sums: Sums, divisor: number): ModelGradient {
  const result: ModelGradient = {};
  for (const [name, sum] of Object.entries(sums) as [Parameter, Float64Array][])
    result[name] = new Float32Array(sum.map((value) => value / divisor));
  return result;
}

/** The survey's misfit and, if the shots have them, its derivatives. Shots are added in the order that they come. */
export async function sumShots(shots: AsyncIterable<Compared>): Promise<{ misfit: number; result: GradientResult }> {
  const [gradient, filtered, lit]: Sums[] = [{}, {}, {}];
  let [value, energy] = [0, 0];
  for await (const { derivatives, ...shot } of shots) {
    value += shot.value;
    energy += shot.energy;
    if (!derivatives) continue;
    add(gradient, derivatives.gradient, derivatives.scale);
    add(filtered, derivatives.filtered ?? {}, derivatives.scale);
    add(lit, { all: derivatives.illumination }, 1);
  }
  if (!(energy > 0))
    throw new InputError(
      "no-traces",
      "Nothing is left of the data after the stage's offsets, window and mutes. Widen them.",
    );
  return {
    misfit: value / energy,
    result: {
      gradient: divided(gradient, energy),
      filtered: Object.keys(filtered).length > 0 ? divided(filtered, energy) : undefined,
      illumination: lit.all && new Float32Array(lit.all),
    },
  };
}
