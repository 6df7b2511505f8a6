import { MARGIN } from "./domain.ts";

/** One axis of the padded grid. */
export interface Axis {
  readonly nodes: number;
  readonly spacing: number;
  readonly before: number;
  readonly after: number;
}

/** The waves that the PML must absorb: wavenumbers across it in 1/m, and the argument of the complex frequency. */
export interface Incidence {
  readonly least: number;
  readonly greatest: number;
  readonly argument: number;
}

/**
 * The factors [s/4, 1/s] of each cell, as four real numbers, with a cell of zeros at both ends. A cell of stretch s
 * passes (2 + i·κ·s)/(2 − i·κ·s) of a wave whose phase advances κ a cell, so it stops κ = 2i/s dead: sizes in geometric
 * sequence cover normal to grazing incidence, and a real part damps evanescent waves.
 */
export function stretchFactors({ nodes, spacing, before, after }: Axis, waves: Incidence): Float32Array {
  const smallest = Math.min(1.5, 1.5 / (waves.greatest * spacing));
  const largest = Math.max(2 / (waves.least * spacing), 4 * smallest);
  const turn = Math.PI / 3 - (2 / 3) * Math.max(waves.argument, 0);
  const [cos, sin] = [Math.cos(turn), Math.sin(turn)];
  const factors = new Float32Array(4 * (nodes + 1));
  for (let place = 1; place < nodes; place++) {
    const outside = place <= before ? before - place : place - (nodes - after);
    factors[4 * place] = 1 / 4;
    factors[4 * place + 2] = 1;
    if (outside < MARGIN) continue;
    const cells = place <= before ? before : after;
    const size = smallest * (largest / smallest) ** ((outside - MARGIN) / (cells - MARGIN - 1));
    factors.set([(size * cos) / 4, (size * sin) / 4, cos / size, -sin / size], 4 * place);
  }
  return factors;
}
