import { curves, type Panel, type SectionOptions, section } from "@ewald/figures";
import { type EarthModel, type Field, litError, range } from "@ewald/grid";
import { createContest, type Display } from "../contest/contest.ts";
import { choice, namesOf } from "../ui/controls.ts";
import { createFigure } from "../ui/figure.ts";
import { box, h, hint } from "../ui/h.ts";
import type { View } from "../ui/view.ts";
import { raceExperiment, starts } from "./experiment.ts";

const velocityOf = ({ grid, velocity }: EarthModel): Field => ({ grid, data: velocity });

function create(): HTMLElement {
  let experiment = raceExperiment("poor");
  const { truth, survey } = experiment;
  const errorOf = (model: EarthModel): number => litError(velocityOf(model), velocityOf(truth));
  const panelOf = (model: EarthModel, options?: SectionOptions): Panel =>
    section(velocityOf(model), { range: range(truth.velocity), ...options });

  const series: { name: string; y: number[] }[] = [];
  const errors = createFigure();
  function display(name: string): Display {
    const [figure, score, y] = [createFigure(), h("strong"), [] as number[]];
    series.push({ name, y });
    return {
      title: name,
      elements: [figure.element, h("p", { className: "score" }, score, " of the start’s velocity error")],
      show(model, iterations) {
        y.length = iterations;
        y.push(errorOf(model));
        figure.show(panelOf(model));
        score.textContent = `${((100 * y[iterations]) / y[0]).toFixed(0)}%`;
        const xRange = [0, Math.max(20, ...series.map(({ y }) => y.length))] as const;
        const yRange = [0, 1.1 * Math.max(...series.flatMap(({ y }) => y))] as const;
        errors.show(curves(series, { xLabel: "Iteration", yLabel: "RMS error (m/s)", xRange, yRange }));
      },
    };
  }

  const displays = [display("Conventional"), display("Angle-controlled")] as const;
  const { buttons, lanes, reset } = createContest({ job: "raceLane", experiment: () => experiment, displays });
  const startPanel = (): Panel => panelOf(experiment.start, { title: "Start and survey", survey });
  const given = [createFigure(panelOf(truth, { title: "True model" })), createFigure(startPanel())];
  const start = choice("Starting model", namesOf(starts));
  start.input.onchange = () => {
    experiment = raceExperiment(start.input.value as keyof typeof starts);
    given[1].show(startPanel());
    reset();
  };
  const scoring = hint(
    "The true model only makes the data and this score, which covers the middle 80% of the width and the upper two thirds of the depth.",
  );
  return box(
    "stack",
    box("row", ...buttons, start.element),
    lanes,
    box(
      "columns",
      box("card", h("h2", {}, "What they are after"), ...given.map(({ element }) => element)),
      box("card", h("h2", {}, "Distance from the truth"), errors.element, scoring),
    ),
  );
}

export const raceView: View = {
  id: "race",
  name: "Race",
  heading: "Two inversions, one start",
  intro:
    "Both have the same data, start and optimiser, and the conventional one may take at least as many iterations. It climbs from low frequencies to high at all angles, and can lock on to the wrong cycle of a wave. From a poor start, Ewald’s plan first fits the unwrapped phase of damped early arrivals at small scattering angles, then widens the angles and offsets. The race compares these whole plans, not the angle filter alone.",
  create,
};
