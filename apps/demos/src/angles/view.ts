import { bandWeight } from "@ewald/angles";
import { curves, type ImagePanel, type Panel, section } from "@ewald/figures";
import { createField } from "@ewald/grid";
import { choice, elementsOf, namesOf, slider } from "../ui/controls.ts";
import { createFigure } from "../ui/figure.ts";
import { box, h, hint } from "../ui/h.ts";
import { latest } from "../ui/latest.ts";
import { createLayer } from "../ui/layer.ts";
import { createStatus } from "../ui/status.ts";
import type { View } from "../ui/view.ts";
import { createEngine } from "../workers/engine.ts";
import { backgrounds, grid, methods, type Pair } from "./pair.ts";

const ANGLE_STEP = 5;

const gradientPanel = (data: Float32Array): ImagePanel =>
  section({ grid, data }, { quantity: "gradient", clip: 99.5, label: "Gradient (rad per m/s per km²)" });

function bandPanel({ scatteringAngle }: Pair): Panel {
  const y = Array.from({ length: 181 }, (_, angle) => bandWeight(scatteringAngle, angle));
  return curves([{ y }], { xLabel: "Scattering angle (°)", yLabel: "Kept", yRange: [-0.1, 1.1], aspect: 0.3 });
}

function create(): HTMLElement {
  const engine = createEngine();
  const controls = {
    frequency: slider("Frequency", { min: 2, max: 16, step: 0.5, value: 8, unit: " Hz" }),
    least: slider("Least angle", { min: 0, max: 180 - ANGLE_STEP, step: ANGLE_STEP, value: 0, unit: "°" }),
    greatest: slider("Greatest angle", { min: ANGLE_STEP, max: 180, step: ANGLE_STEP, value: 60, unit: "°" }),
    method: choice("Filter", Object.entries(methods)),
    background: choice("Velocity", namesOf(backgrounds)),
  };
  const { least, greatest } = controls;
  least.input.oninput = () => greatest.set(Math.max(+greatest.input.value, +least.input.value + ANGLE_STEP));
  greatest.input.oninput = () => least.set(Math.min(+least.input.value, +greatest.input.value - ANGLE_STEP));

  const [layer, status, blank] = [createLayer(grid), createStatus(), gradientPanel(createField(grid, 0).data)];
  const [inBand, allAngles, band] = [createFigure(blank, layer.element), createFigure(blank), createFigure()];

  const update = latest(async () => {
    const pair: Pair = {
      source: source.point,
      receiver: receiver.point,
      frequency: controls.frequency.input.valueAsNumber,
      scatteringAngle: [least.input.valueAsNumber, greatest.input.valueAsNumber],
      method: controls.method.input.value as Pair["method"],
      background: controls.background.input.value as Pair["background"],
    };
    band.show(bandPanel(pair));
    const began = performance.now();
    const { whole, filtered } = await engine.call("pairGradient", pair);
    inBand.show(gradientPanel(filtered));
    allAngles.show(gradientPanel(whole));
    const took = (performance.now() - began).toFixed(0);
    const angles = `scattering angles ${pair.scatteringAngle.join("° to ")}°`;
    status.say(`${pair.frequency} Hz, ${angles}, by ${methods[pair.method].toLowerCase()}. Computed in ${took} ms.`);
  }, status.fail);

  const source = layer.addHandle({ name: "Source", symbol: "S", point: { x: 900, z: 700 }, onMove: update });
  const receiver = layer.addHandle({ name: "Receiver", symbol: "R", point: { x: 3100, z: 700 }, onMove: update });
  const settings = box("card", box("row", ...elementsOf(controls)));
  settings.oninput = update;
  status.say("Starting the solver…");
  update();

  const keys = hint("Drag S and R, or Tab to one and use the arrow keys. Each picture has its own colour scale.");
  const scale = hint("0° is a wave that goes straight on, and 180° one that is sent straight back.");
  return box(
    "stack",
    settings,
    box(
      "columns wide-left",
      box("card", h("h2", {}, "The gradient in your band of angles"), inBand.element, status.element, keys),
      box("card", h("h2", {}, "All angles"), allAngles.element, h("h2", {}, "The band asked for"), band.element, scale),
    ),
  );
}

export const anglesView: View = {
  id: "angles",
  name: "Angles",
  heading: "Choose what the gradient sees",
  intro:
    "The gradient shows where a change of velocity would shift the phase at the receiver. Small scattering angles keep the smooth path between the two, which corrects the background velocity; large angles keep the ripples that draw reflectors.",
  create,
};
