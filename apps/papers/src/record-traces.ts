import { createRecording, type Gather, type Recording } from "@ewald/acquisition";
import { type SurveySimulationOptions, simulateSurvey } from "@ewald/modelling";
import type { Lab } from "./lab.ts";

/** A survey's traces, which are simulated once and kept. */
export async function recordTraces(lab: Lab, options: SurveySimulationOptions): Promise<Recording> {
  const gathers = await lab.remember(options, async () => {
    const all: Gather[] = [];
    for await (const gather of simulateSurvey(options)) all.push(gather);
    return all;
  });
  return createRecording(gathers);
}

/** One shot in every so many, spread evenly over the line. */
export function someShots(recording: Recording, every: number): Recording {
  const kept = [...recording.survey.keys()].filter((shot) => shot % every === every >> 1);
  return createRecording(kept.map((shot) => recording.gather(shot)));
}
