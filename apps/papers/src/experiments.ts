import { createField, type Field } from "@ewald/grid";
import type { Comparison, Experiment, Inputs } from "./experiment.ts";
import { cropped, linearStart, lowCutRicker, smoothedRock, squeezed } from "./models.ts";

const pair = (label: string, job: string, more: Partial<Comparison> = {}): Comparison => ({
  label,
  method: [job],
  baseline: [`${job}-baseline`],
  ...more,
});

const defaultPlan: Comparison = { label: "Ewald's default plan", method: ["default"], drawn: true };

const traces = { file: "shots.sgy" };

/** A linear start that reaches `bottom`, and others that are named after theirs. */
function linearStarts(truth: Field, bottom: number, ...others: number[]): Inputs {
  return {
    velocity: { truth, start: linearStart(truth.grid, bottom) },
    otherStarts: Object.fromEntries(others.map((other) => [other, linearStart(truth.grid, other)])),
  };
}

const published = pair("As published", "published", { drawn: true });
const helped = pair("Helped", "helped");

/** The same pair, with one more job after each side. */
function followedBy({ method, baseline = [] }: Comparison, job: string, label: string): Comparison {
  return { label, method: [...method, job], baseline: [...baseline, job], drawn: true };
}

/** Luo and Xie's model is 8.4 by 1.8 km, and they do not say how Marmousi was made to fit. */
const luoXie = (fit: typeof cropped, ...bottoms: [number, ...number[]]): Pick<Experiment, "jobs" | "inputs"> => ({
  jobs: "luo-xie",
  inputs: ({ velocity }) => ({ ...linearStarts(fit(velocity, 8400, 1800), ...bottoms), wavelet: lowCutRicker(10, 5) }),
});

/** Data that are inverted only to 10 Hz need no finer grid than this. */
const coarse = ["--solver-spacing", "15"];

const toTenHertz = [published, { ...helped, drawn: true }, defaultPlan];

export const experiments: Record<string, Experiment> = {
  "luo-xie": {
    title: "Luo and Xie: slant stacks, on the top of Marmousi",
    ...luoXie(cropped, 3000, 2700, 3300),
    data: traces,
    comparisons: [
      { ...published, label: "As published, to 10 Hz", drawn: false },
      followedBy(published, "to-25-hz", "As published, to 25 Hz"),
      { ...helped, drawn: true },
      ...["2700", "3300"].flatMap((start) => [
        pair(`As published, start to ${start} m/s`, "published", { start }),
        pair(`Helped, start to ${start} m/s`, "helped", { start }),
      ]),
      defaultPlan,
    ],
  },
  "luo-xie-noise": {
    title: "Luo and Xie: the same with 10 dB of noise",
    ...luoXie(cropped, 3000),
    data: { ...traces, flags: [...coarse, "--noise", "10"] },
    comparisons: toTenHertz,
  },
  "luo-xie-squeezed": {
    title: "Luo and Xie: slant stacks, on all of Marmousi squeezed to their size",
    ...luoXie(squeezed, 4000),
    data: { ...traces, flags: coarse },
    comparisons: toTenHertz,
  },
  alkhalifah: {
    title: "Alkhalifah: one frequency and the time-lag filter",
    jobs: "alkhalifah",
    data: { file: "5-hz.csv" },
    inputs: ({ velocity: truth }) => ({
      velocity: { truth, start: createField(truth.grid, 3000) },
      otherStarts: { linear: linearStart(truth.grid, 4000) },
    }),
    comparisons: [
      published,
      pair("Steps from a line search", "searched", { drawn: true }),
      helped,
      pair("As published, linear start", "published", { start: "linear" }),
      defaultPlan,
      { ...defaultPlan, label: "Ewald's default plan, linear start", start: "linear" },
    ],
  },
  kazei: {
    title: "Kazei and others: frequency scaling",
    jobs: "kazei",
    data: traces,
    inputs: ({ velocity }) => ({ ...linearStarts(velocity, 4000), wavelet: lowCutRicker(5, 4) }),
    comparisons: [
      { ...published, drawn: false },
      followedBy(published, "whole-band", "Then the whole band at 32 m"),
      helped,
      pair("Helped, in the frequency domain", "long", { drawn: true }),
      defaultPlan,
    ],
  },
  "luo-wu": {
    title: "Luo and Wu: velocity and density, with Poynting vectors",
    jobs: "luo-wu",
    data: traces,
    inputs: ({ velocity, density }) => ({
      ...linearStarts(velocity, 4000),
      otherStarts: { good: smoothedRock(velocity, { x: 100, z: 50 }) },
      density: { truth: density, start: smoothedRock(density, { x: 600, z: 300 }) },
    }),
    comparisons: [
      published,
      helped,
      pair("Second stage alone, from a good velocity", "density", { start: "good", drawn: true }),
      { ...defaultPlan, drawn: false },
    ],
  },
};
