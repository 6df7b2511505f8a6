import { type ImagePanel, section } from "@ewald/figures";
import { builtInModel, createField, createGrid, type EarthModel, type Point } from "@ewald/grid";

export const grid = createGrid({ nx: 321, nz: 193, dx: 12.5 });

/** Of a shot, in seconds. */
export const DURATION = 3;

const ellipse = (x: number, z: number): number => ((x - 2000) / 700) ** 2 + ((z - 1250) / 420) ** 2;

export const models = {
  salt: {
    name: "A salt body",
    velocity: () => createField(grid, (x, z) => (ellipse(x, z) < 1 ? 4300 : 1700 + 0.35 * z)).data,
  },
  layers: { name: "Layers and faults", velocity: () => builtInModel(grid).velocity },
  reflector: {
    name: "One strong reflector",
    velocity: () => createField(grid, (_, z) => (z < 1500 ? 1800 : 4200)).data,
  },
  lens: {
    name: "A slow lens",
    velocity: () => createField(grid, (x, z) => 2600 - 1000 * Math.exp(-ellipse(x, z))).data,
  },
};

export type ModelName = keyof typeof models;

export interface Scene {
  readonly model: ModelName;
  readonly source: Point;
  /** In Hz: the peak of the wavelet, and the frequency that is analysed. */
  readonly frequency: number;
  readonly freeSurface: boolean;
}

export const modelOf = (name: ModelName): EarthModel => ({ grid, velocity: models[name].velocity() });

/** The range suits a wave about a kilometre from a wavelet of unit height. */
export const pressurePanel = (data: Float32Array): ImagePanel =>
  section({ grid, data }, { colors: "diverging", range: [-0.03, 0.03], label: "Pressure (source peak = 1)" });
