import { type Panel, section } from "@ewald/figures";
import { toPng } from "@ewald/figures/node";
import { type Field, range } from "@ewald/grid";
import UPNG from "upng-js";
import type { Inputs } from "./experiment.ts";
import type { Result, Row } from "./run-experiment.ts";

/** A palette makes the file a third of the size, and is enough for two colour maps. */
const COLORS = 128;

function withPalette(png: Uint8Array): Uint8Array {
  const image = UPNG.decode(png.slice().buffer);
  return new Uint8Array(UPNG.encode(UPNG.toRGBA8(image), image.width, image.height, COLORS));
}

/** The true model and the start, and under them each drawn result beside its baseline, on the true model's scale. */
export async function picture(inputs: Inputs, rows: readonly Row[]): Promise<Uint8Array> {
  const panels = (["velocity", "density"] as const).flatMap((quantity) => {
    const models = inputs[quantity];
    if (!models) return [];
    const draw = (field: Field, title: string): Panel =>
      section(field, { quantity, title, range: range(models.truth.data) });
    const scored = ({ field, error }: Result, title: string): Panel => draw(field, `${title}: ${error.toFixed(2)}`);
    const results = rows
      .filter(({ drawn }) => drawn)
      .flatMap(({ label, method, baseline }) => [
        scored(method[quantity] as Result, label),
        ...(baseline ? [scored(baseline[quantity] as Result, "Its baseline")] : []),
      ]);
    return [draw(models.truth, `True ${quantity} (Marmousi, IFP)`), draw(models.start, "Start"), ...results];
  });
  return withPalette(await toPng(panels, { columns: 2, width: 960, zoom: 1 }));
}
