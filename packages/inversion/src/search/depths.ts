import type { FrequencyDomainStage } from "@ewald/problem";
import { tidy } from "../planning/data-band.ts";
import { rungs } from "../planning/ladder.ts";
import { flood, waveformStage } from "../planning/recipe.ts";
import { attempt, type Search, type Searching, type Work } from "./search.ts";
import type { Candidate } from "./trials.ts";
import { PENALTY } from "./ways-in.ts";

/** What the deep part of the start is multiplied by. */
const FACTORS = [0.89, 1.01, 1.14];
/** Another model displaces the leader if it leaves at most this share of its misfit, and a flooded one at most `flooded`. */
const SHARE = { other: 0.97, flooded: 1.02 };

/**
 * Strong shallow waves are fitted first, and a deep part that has skipped a cycle costs the score little. So the leader
 * meets its rivals again, and itself with other deep parts, at higher frequencies and with the layers let in.
 */
export async function* chooseDepths(
  search: Search,
  [leader, ...rivals]: readonly Candidate[],
  thorough: boolean,
): Searching<Candidate> {
  const { measures, trials } = search;
  const { wavelength, waterDepth, offsets, ladder } = measures;
  const [top] = rungs(ladder);
  search.top = 1.01 * top;
  const weight = await search.score(leader);
  const fit = (name: string, from: Candidate, reshape?: FrequencyDomainStage["reshape"]): Work<Candidate> =>
    attempt(name, from, () => [
      { ...waveformStage(measures, { top, weight: PENALTY * weight, iterations: 14, turn: 1 }), reshape },
      waveformStage(measures, { top, weight: 0.1 * weight, iterations: 8, sharpness: 1 }),
    ]);
  const { z0, nz, dz } = trials.problem.context.start.grid;
  const below = tidy(z0 + waterDepth + Math.min(0.1 * offsets[1], 0.3 * ((nz - 1) * dz - waterDepth)));

  const [further, flooded, ...others] = yield* search.each([
    fit("Further", leader),
    fit("Slow zones flooded", leader, flood(measures)),
    ...rivals.map((rival) => fit("A rival, further", rival)),
    ...(thorough ? FACTORS : []).map((factor) =>
      fit(`Below ${below} m, the start times ${factor}`, leader, { restart: { below, over: wavelength, factor } }),
    ),
  ]);
  let [best] = await search.rank([leader, further]);
  for (const candidate of [flooded, ...others]) {
    const share = candidate === flooded ? SHARE.flooded : SHARE.other;
    if ((await search.score(candidate)) < share * (await search.score(best))) best = candidate;
  }
  trials.keep([best]);
  return best;
}
