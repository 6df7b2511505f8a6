import { section } from "@ewald/figures";
import { type Field, InputError } from "@ewald/grid";
import { button, checkbox, choice, numberField } from "../ui/controls.ts";
import { createFigure } from "../ui/figure.ts";
import { box } from "../ui/h.ts";
import { misfitPanel } from "../ui/misfit-panel.ts";
import { createStatus } from "../ui/status.ts";
import { createEngine } from "../workers/engine.ts";
import { download } from "./download.ts";
import { looksLikeStart } from "./guess.ts";
import { createJobForm, type JobForm } from "./job-form.ts";
import type { FileInversion } from "./jobs/invert-files.ts";
import { withFieldNames } from "./reading-fields.ts";
import type { Shelf } from "./shelf.ts";

const strategies: Record<NonNullable<FileInversion["strategy"]>, string> = {
  auto: "Automatic",
  cautious: "Cautious",
  direct: "Direct",
  conventional: "Conventional",
};

const formats = { rsf: "RSF", sgy: "SEG-Y", npy: "NumPy", txt: "Text" };

/** It has a worker of its own, so that the model so far can be saved while the inversion goes on. */
function createSaver(velocity: () => Field): HTMLElement {
  const [engine, status, format] = [createEngine(), createStatus(), choice("Save as", Object.entries(formats))];
  async function save(): Promise<void> {
    const name = `velocity.${format.input.value}`;
    const { file, notes } = await engine.call("convertModel", { name, field: velocity() });
    download(file);
    status.say(notes.map(withFieldNames).join(" "));
  }
  const go = button("Download the model", () => save().catch(status.fail));
  return box("stack", box("row", format.element, go), status.element);
}

export function createInvertForm(shelf: Shelf): HTMLElement {
  const controls = {
    data: choice("Data"),
    start: choice("Starting model"),
    smoothing: numberField("Smooth the start (m)", { value: "0", min: "0", max: "100000", required: true }),
    wavelet: choice("Wavelet"),
    strategy: choice("Strategy", Object.entries(strategies)),
    maxFrequency: numberField("Highest frequency (Hz)", { min: "0.01", placeholder: "From the data" }),
    freeSurface: checkbox("Free surface"),
  };
  const { data, start, smoothing, wavelet, strategy, maxFrequency, freeSurface } = controls;
  shelf.watch(() => {
    const [surveys, models] = [shelf.choices("shots", "frequency-data"), shelf.choices("model")];
    data.offer(surveys, surveys.at(-1));
    start.offer(
      [...models, ["", "Fit one to the data"]],
      models.find(([, name]) => looksLikeStart(name)),
    );
    wavelet.offer([["", "Estimate it"], ...shelf.choices("wavelet")]);
  });

  let velocity: Field;
  const [figure, misfit, saver] = [createFigure(), createFigure(), createSaver(() => velocity)];
  saver.hidden = true;

  const run: JobForm["run"] = async (engine, report) => {
    const shots = shelf.open(data.input.value);
    if (!shots) throw new InputError("no-data", "There are no data to invert. Open shot gathers, or simulate some.");
    const updates = engine.stream("invertFiles", {
      data: shots,
      isFrequencyData: shelf.find(data.input.value)?.kind === "frequency-data",
      start: shelf.open(start.input.value),
      smoothing: smoothing.input.valueAsNumber,
      wavelet: shelf.open(wavelet.input.value),
      strategy: strategy.input.value as FileInversion["strategy"],
      maxFrequency: maxFrequency.input.valueAsNumber || undefined,
      freeSurface: freeSurface.input.checked,
    });
    for await (const update of updates) {
      report(update);
      velocity = { grid: update.model.grid, data: update.model.velocity };
      figure.show(section(velocity));
      misfit.show(misfitPanel(update.misfits));
      saver.hidden = false;
    }
  };
  return createJobForm({ verb: "Invert", controls, results: [figure.element, misfit.element, saver], run });
}
