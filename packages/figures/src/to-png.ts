import { readFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { initWasm, Resvg } from "@resvg/resvg-wasm";
import type { Panel } from "./panel.ts";
import { checkPositive } from "./refuse.ts";
import { type FigureOptions, toSvg } from "./to-svg.ts";

export interface PngOptions extends FigureOptions {
  /** Pixels of the PNG for each pixel of the figure: 2 by default. */
  zoom?: number;
}

const readDependency = (path: string): Promise<Uint8Array<ArrayBuffer>> =>
  readFile(createRequire(import.meta.url).resolve(path));

let fonts: Promise<Uint8Array[]> | undefined;

async function load(): Promise<Uint8Array[]> {
  await initWasm(await readDependency("@resvg/resvg-wasm/index_bg.wasm")).catch((error: Error) => {
    // The program around us may use resvg too.
    if (!error.message.includes("Already initialized")) throw error;
  });
  return Promise.all(
    ["", "-Bold"].map((face) => readDependency(`dejavu-fonts-ttf/ttf/DejaVuSansCondensed${face}.ttf`)),
  );
}

/** The figure of `toSvg` as the bytes of a PNG file. It uses no font or tool of the machine. */
export async function toPng(panels: Panel | readonly Panel[], options: PngOptions = {}): Promise<Uint8Array> {
  const { zoom = 2 } = options;
  checkPositive("zoom", zoom);
  // resvg knows flat cells only by their name in SVG 1.1, which Chromium ignores. Quotes in text are escaped.
  const svg = toSvg(panels, options).replaceAll('"image-rendering:pixelated"', '"image-rendering:optimizeSpeed"');
  fonts ??= load();
  const font = { fontBuffers: await fonts };
  const renderer = new Resvg(svg, { font, fitTo: { mode: "zoom", value: zoom }, background: "#fff" });
  const picture = renderer.render();
  try {
    return picture.asPng();
  } finally {
    picture.free();
    renderer.free();
  }
}
