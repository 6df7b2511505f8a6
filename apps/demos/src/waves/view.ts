import { section, toRgba } from "@ewald/figures";
import { createField } from "@ewald/grid";
import { checkbox, choice, elementsOf, namesOf, slider } from "../ui/controls.ts";
import { createFigure } from "../ui/figure.ts";
import { box, h, hint } from "../ui/h.ts";
import { latest } from "../ui/latest.ts";
import { createLayer } from "../ui/layer.ts";
import { createStatus } from "../ui/status.ts";
import type { View } from "../ui/view.ts";
import { createEngine } from "../workers/engine.ts";
import { createPlayer, paint } from "./player.ts";
import { grid, type ModelName, models, pressurePanel, type Scene } from "./scene.ts";

/** A direction in degrees from +x toward +z, in words. */
function heading(direction: number): string {
  const dip = Math.abs(((direction + 90) % 180) - 90);
  const [side, way] = [direction > 90 && direction < 270 ? "left" : "right", direction < 180 ? "below" : "above"];
  return `to the ${side}, ${dip}° ${way} the horizontal`;
}

function create(): HTMLElement {
  const engine = createEngine();
  const controls = {
    model: choice("Model", namesOf(models)),
    frequency: slider("Frequency", { min: 4, max: 12, step: 1, value: 9, unit: " Hz" }),
    freeSurface: checkbox("The surface reflects"),
  };
  const scene = (): Scene => ({
    model: controls.model.input.value as ModelName,
    frequency: controls.frequency.input.valueAsNumber,
    freeSurface: controls.freeSurface.input.checked,
    source: source.point,
  });

  const [slowness, reading] = [createFigure(), createStatus()];
  const analyse = latest(async () => {
    const { point } = probe;
    const { panel, velocity, direction } = await engine.call("analyse", { scene: scene(), point });
    slowness.show(panel);
    const place = `At ${point.x} m, ${point.z} m deep (${velocity.toFixed(0)} m/s)`;
    reading.say(`${place}, the strongest wave runs ${heading(direction)}.`);
  }, reading.fail);

  const player = createPlayer(engine, scene);
  const shoot = (): void => {
    player.fire();
    analyse();
  };

  const layer = createLayer(grid);
  const backdrop = h("canvas", { className: "backdrop" });
  layer.element.append(backdrop, player.canvas);
  const source = layer.addHandle({ name: "Source", symbol: "S", point: { x: 1300, z: 250 }, onMove: shoot });
  const probe = layer.addHandle({ name: "Probe", symbol: "+", point: { x: 2200, z: 550 }, onMove: analyse });
  layer.element.onclick = (event) => source.moveTo(layer.pointOf(event));
  layer.element.onpointermove = (event) => event.pointerType === "mouse" && probe.moveTo(layer.pointOf(event));

  const velocities = createFigure();
  function showModel(): void {
    const velocity = { grid, data: models[scene().model].velocity() };
    velocities.show(section(velocity));
    paint(backdrop, toRgba(section(velocity, { colors: "gray" })));
  }

  const settings = box("card", box("row", ...elementsOf(controls), ...player.buttons));
  settings.oninput = () => {
    showModel();
    shoot();
  };
  showModel();
  if (matchMedia("(prefers-reduced-motion: reduce)").matches) analyse();
  else shoot();

  const stage = createFigure(pressurePanel(createField(grid, Number.NaN).data), layer.element);
  const keys = hint("Darker ground is faster. By keyboard: Tab to the source S or the probe +, then the arrow keys.");
  const circle = hint("Each bright spot is a wave. They lie on the dashed circle, whose radius is 1/velocity.");
  return box(
    "stack",
    settings,
    box(
      "columns wide-left",
      box("card", h("h2", {}, "The wave"), stage.element, player.status, keys),
      box(
        "card",
        h("h2", {}, "Slowness under the pointer"),
        slowness.element,
        reading.element,
        circle,
        velocities.element,
      ),
    ),
  );
}

export const wavesView: View = {
  id: "waves",
  name: "Waves",
  heading: "Watch a wave travel",
  intro:
    "Click in the section to fire a source there. Move the pointer to see the directions of all the waves that pass that point during the shot: a local slant stack finds them, as it does for the slant-stack angle filter.",
  create,
};
