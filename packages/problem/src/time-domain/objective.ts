import { describeSurvey } from "@ewald/acquisition";
import { ceilingFor, shotsAtOnce } from "@ewald/modelling/internal";
import { estimateTimeSolver } from "@ewald/time-domain";
import type { ObjectiveKind } from "../context.ts";
import { setUp } from "./set-up.ts";
import { type TimeDomainOptions, timeDomainSchema } from "./stage.ts";
import { createTerm, selectTraces } from "./term.ts";

/** Measured for an evaluation with its gradient: per cell and step of each scheme, and per trace and step. */
const SECONDS = { "finite-difference": 1e-9, "pseudo-spectral": 1.3e-8, trace: 2e-8 };

/** How much longer a step takes with a density. */
const WITH_DENSITY = 1.8;
/** And how much longer an iteration takes where each shot's source is estimated in it. */
const WITH_SOURCE = 1.5;

/** Fits band-passed traces, a shot at a time. */
export const timeDomain: ObjectiveKind<TimeDomainOptions> = {
  name: "time-domain",
  schema: timeDomainSchema,
  wavefieldFilter: "poynting",
  linearised: true,

  describe: ({ band, misfit, offsets }) =>
    [
      band
        ? `traces ${[band[0], band[band.length - 1]].map((hertz) => Number(hertz.toPrecision(3))).join("–")} Hz`
        : "traces",
      misfit !== "least-squares" && misfit,
      offsets && `to ${offsets[1]} m`,
    ]
      .filter(Boolean)
      .join(", "),

  cost(stage, context) {
    const { start, executor } = context;
    const setup = setUp(stage, start, context);
    const shots = selectTraces(stage, setup).map(({ shot }) => shot);
    const widths = shots.map((shot) => describeSurvey([shot]).x).map(([least, most]) => most - least);
    const widest = shots[widths.indexOf(widths.reduce((a, b) => Math.max(a, b)))];
    const { model } = setup;
    // Resampling may overshoot a sharp contrast.
    const maxVelocity = Math.max(setup.solver.maxVelocity, ceilingFor(setup.solver, model));
    const { steps, gradient } = estimateTimeSolver(
      { ...setup.solver, maxVelocity, backend: undefined },
      model,
      widest,
      setup.wavelet,
    );
    const estimated = (stage.source ?? (context.wavelet ? "known" : "per-shot")) === "per-shot";
    const stepping = gradient.cellSteps * SECONDS[stage.scheme] * (start.density ? WITH_DENSITY : 1);
    return {
      seconds:
        shots.length * (stepping + steps * widest.receivers.length * SECONDS.trace) * (estimated ? WITH_SOURCE : 1),
      bytes: shotsAtOnce(executor, context.survey.length) * gradient.bytes,
    };
  },

  terms: async (stage, model, context) => [await createTerm(stage, model, context)],
};
