import { utf8 } from "../byte-source.ts";
import type { Encoder } from "../encoder.ts";
import type { PanelShape } from "../panel.ts";
import { encodeSamples } from "../samples.ts";

/** A model of shape (nz, nx), or traces of shape (traces, samples); either way a column is contiguous. */
export function npyEncoder({ kind, traces, samples }: PanelShape): Encoder {
  const layout =
    kind === "model" ? `True, 'shape': (${samples}, ${traces})` : `False, 'shape': (${traces}, ${samples})`;
  const header = `${`{'descr': '<f4', 'fortran_order': ${layout}, }`.padEnd(117)}\n`;
  return {
    head: Uint8Array.of(0x93, ...utf8("NUMPY"), 1, 0, header.length, 0, ...utf8(header)),
    block: (_, data) => encodeSamples(data, true),
    holds: { axes: false, geometry: false },
  };
}
