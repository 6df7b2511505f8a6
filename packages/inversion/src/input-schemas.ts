import { z } from "zod";

/** The shapes of task inputs. The solver checks the values. */
const floats = z.instanceof(Float32Array);

const numbers = (...keys: string[]): z.ZodType => z.object(Object.fromEntries(keys.map((key) => [key, z.number()])));
const [point, time, grid] = [
  numbers("x", "z"),
  numbers("samples", "dt", "start"),
  numbers("nx", "nz", "dx", "dz", "x0", "z0"),
];

export const shot = z.object({ source: point, receivers: z.array(point) });
export const gather = z.object({ shot, time, data: floats });
export const wavelet = z.object({ time, data: floats });
export const model = z.object({ grid, velocity: floats, density: floats.optional() });
export const solver = z.object({ backend: z.enum(["auto", "native", "wasm"]), grid, time });
