import type { Survey } from "@ewald/acquisition";
import type { Field, Point } from "@ewald/grid";
import { image, withDefaults } from "./image.ts";
import type { ImageOptions, ImagePanel, Overlay, Position } from "./panel.ts";
import { refuse } from "./refuse.ts";

export type Quantity = "velocity" | "density" | "velocity-update" | "density-update" | "gradient" | "image";

export interface SectionOptions extends ImageOptions {
  /** Sets the colours, the label and the clip. The default is "velocity". */
  quantity?: Quantity;
  /** Marks these shots' sources and receivers. */
  survey?: Survey;
}

/** Quantities in physical units share a scale by default, since their panels are there to be compared. */
const QUANTITIES: Record<Quantity, ImageOptions> = {
  velocity: { label: "Velocity (m/s)", colors: "viridis", scale: "velocity" },
  density: { label: "Density (kg/m³)", colors: "cividis", scale: "density" },
  "velocity-update": { label: "Velocity change (m/s)", colors: "diverging", clip: 99.5, scale: "velocity-update" },
  "density-update": { label: "Density change (kg/m³)", colors: "diverging", clip: 99.5, scale: "density-update" },
  gradient: { label: "Gradient (arbitrary units)", colors: "diverging", clip: 99 },
  image: { label: "Amplitude (arbitrary units)", colors: "gray", clip: 99 },
};

/** A field against distance and depth, at true scale unless it is very long or very deep. */
export function section({ grid, data }: Field, options: SectionOptions = {}): ImagePanel {
  const { quantity = "velocity", survey = [], overlays = [], ...rest } = options;
  if (!Object.hasOwn(QUANTITIES, quantity))
    refuse("quantity", quantity, `one of ${Object.keys(QUANTITIES).join(", ")}`);
  const position = ({ x, z }: Point): Position => [x, z];
  const spreads = new Set(survey.map((shot) => shot.receivers));
  const marks: Overlay[] = [
    { kind: "receivers", points: [...spreads].flat().map(position) },
    { kind: "sources", points: survey.map((shot) => position(shot.source)) },
  ];
  const x = { label: "Distance (m)", count: grid.nx, start: grid.x0, step: grid.dx };
  const y = { label: "Depth (m)", count: grid.nz, start: grid.z0, step: grid.dz };
  const defaults: ImageOptions = { ...QUANTITIES[quantity], aspect: "equal", overlays: [...marks, ...overlays] };
  return image({ data, x, y }, withDefaults(defaults, rest));
}
