import { InputError } from "@ewald/grid";
import { button, checkbox, choice, numberField } from "../ui/controls.ts";
import { createFigure } from "../ui/figure.ts";
import { box } from "../ui/h.ts";
import { download } from "./download.ts";
import { looksLikeDensity, looksLikeStart } from "./guess.ts";
import { createJobForm, type JobForm } from "./job-form.ts";
import type { Layout } from "./jobs/simulate-files.ts";
import type { Shelf } from "./shelf.ts";

export function createSimulateForm(shelf: Shelf): HTMLElement {
  const required = true;
  const layout = {
    shots: numberField("Shots", { value: "16", min: "1", max: "1000", step: "1", required }),
    receivers: numberField("Receivers", { value: "100", min: "1", max: "10000", step: "1", required }),
    depth: numberField("Their depth (m)", { value: "20", min: "0", required }),
    duration: numberField("Record length (s)", { value: "3", min: "0.001", max: "100", required }),
  };
  const controls = {
    velocity: choice("Velocity model"),
    density: choice("Density model"),
    like: choice("Survey"),
    ...layout,
    frequency: numberField("Peak frequency (Hz)", { value: "7", min: "0.1", max: "1000", required }),
    freeSurface: checkbox("Free surface"),
  };
  const { velocity, density, like, frequency, freeSurface } = controls;
  const showLayout = (): void => {
    for (const { input } of Object.values(layout)) input.disabled = like.input.value !== "";
  };
  like.input.onchange = showLayout;
  shelf.watch(() => {
    const models = shelf.choices("model");
    velocity.offer(
      models,
      models.find(([, name]) => !looksLikeStart(name) && !looksLikeDensity(name)),
    );
    density.offer([["", "Constant"], ...models]);
    like.offer([["", "Spread evenly"], ...shelf.choices("shots").map(([id, name]) => [id, `Like ${name}`] as const)]);
    showLayout();
  });

  let result: File | undefined;
  const figure = createFigure();
  const save = box(
    "row",
    button("Download the shots", () => result && download(result)),
  );
  save.hidden = true;

  const run: JobForm["run"] = async (engine, report) => {
    const model = shelf.open(velocity.input.value);
    if (!model) throw new InputError("no-model", "There is no model to simulate on. Open one, or try the example.");
    const numbers = Object.entries(layout).map(([key, { input }]) => [key, input.valueAsNumber]);
    const updates = engine.stream("simulateFiles", {
      velocity: model,
      density: shelf.open(density.input.value),
      like: shelf.open(like.input.value),
      layout: Object.fromEntries(numbers) as Layout,
      peakFrequency: frequency.input.valueAsNumber,
      freeSurface: freeSurface.input.checked,
    });
    for await (const update of updates) {
      report(update);
      result = update.made?.file;
      save.hidden = !result;
      if (result) shelf.add([result]);
      else figure.show(update.panel);
    }
  };
  return createJobForm({ verb: "Simulate", controls, results: [figure.element, save], run });
}
