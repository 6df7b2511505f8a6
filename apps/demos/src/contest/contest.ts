import type { Gather } from "@ewald/acquisition";
import type { EarthModel } from "@ewald/grid";
import { button } from "../ui/controls.ts";
import { createFigure } from "../ui/figure.ts";
import { createGate, type Gate } from "../ui/gate.ts";
import { box, h } from "../ui/h.ts";
import { type Misfits, misfitPanel } from "../ui/misfit-panel.ts";
import { createStatus } from "../ui/status.ts";
import { createEngine } from "../workers/engine.ts";
import type { Experiment } from "./experiment.ts";

/** How a view shows one method's model. */
export interface Display {
  readonly title: string;
  readonly elements: readonly HTMLElement[];
  show(model: EarthModel, iterations: number): void;
}

export interface ContestOptions {
  readonly job: "raceLane" | "crosstalkLane";
  /** Its start may change between runs; its data may not, since they are made once. */
  experiment(): Experiment;
  readonly displays: readonly [conventional: Display, byAngle: Display];
}

export interface Contest {
  readonly buttons: readonly HTMLElement[];
  readonly lanes: HTMLElement;
  /** Ends any run, and shows the start. */
  reset(): void;
}

function createLane(display: Display) {
  const [status, misfit] = [createStatus(), createFigure()];
  const element = box("card lane", h("h2", {}, display.title), status.element, ...display.elements, misfit.element);
  return { engine: createEngine(), display, status, misfit, element };
}

/** Two inversions of the same data from the same start, each in its own worker. */
export function createContest({ job, experiment, displays }: ContestOptions): Contest {
  const lanes = displays.map(createLane);
  const [toggle, restart] = [button("Start", () => (gate ? pause(gate) : run()), "primary"), button("Restart", run)];
  /** Of the run under way. */
  let gate: Gate | undefined;
  let gathers: Gather[] | undefined;
  let misfits: readonly Misfits[];

  function pause(gate: Gate): void {
    gate.set(!gate.isOpen);
    toggle.textContent = gate.isOpen ? "Pause" : "Resume";
  }

  function showMisfits(next: readonly Misfits[]): void {
    misfits = next;
    for (const [i, lane] of lanes.entries()) lane.misfit.show(misfitPanel(next[i], next));
  }

  function finish(): void {
    gate = undefined;
    toggle.textContent = "Start";
    for (const { engine } of lanes) engine.stop();
  }

  function reset(text = "Press Start."): void {
    finish();
    const { start } = experiment();
    showMisfits(lanes.map(() => ({ x: [], y: [] })));
    for (const { display, status } of lanes) {
      display.show(start, 0);
      status.say(text, 0);
    }
  }

  async function record(own: Gate): Promise<Gather[]> {
    const { survey, ...rest } = experiment();
    const share = Math.ceil(survey.length / lanes.length);
    const parts = lanes.map(async ({ engine, status }, i) => {
      const shots = survey.slice(i * share, (i + 1) * share);
      const made: Gather[] = [];
      for await (const gather of engine.stream("recordShots", { ...rest, survey: shots })) {
        await own.passed();
        made.push(gather);
        status.say(`Making the data: shot ${i * share + made.length} of ${survey.length}`, made.length / shots.length);
      }
      return made;
    });
    return (await Promise.all(parts)).flat();
  }

  async function compete(index: number, own: Gate): Promise<void> {
    const { engine, display, status } = lanes[index];
    const { start, wavelet } = experiment();
    const entry = { gathers: gathers ?? [], start, wavelet, byAngle: index === 1 };
    for await (const update of engine.stream(job, entry)) {
      await own.passed();
      status.say(update.text, update.share);
      display.show(update.model, update.iterations);
      showMisfits(misfits.with(index, update.misfits));
    }
  }

  /** A run that was paused when it was replaced stays behind its own gate for good. */
  async function run(): Promise<void> {
    reset("Starting…");
    const own = createGate();
    gate = own;
    toggle.textContent = "Pause";
    try {
      gathers ??= await record(own);
      await Promise.all(lanes.map(({ status }, index) => compete(index, own).catch(status.fail)));
    } catch (error) {
      for (const { status } of lanes) status.fail(error);
    }
    if (gate === own) finish();
  }

  reset();
  return { buttons: [toggle, restart], lanes: box("columns", ...lanes.map(({ element }) => element)), reset };
}
