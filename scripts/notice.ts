import { readdirSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import type { Options } from "tsup";

function licenceOf(folder: string): string {
  const { name, version, license } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  const files = readdirSync(folder).filter((file) => /^licen[cs]e/i.test(file));
  return [
    `${name} ${version} (${license})`,
    ...files.map((file) => readFileSync(join(folder, file), "utf8").trim()),
  ].join("\n\n");
}

/** Adds a file NOTICE to the build, with the licence of each library that is bundled into it. */
export const notice: NonNullable<Options["esbuildPlugins"]>[number] = {
  name: "notice",
  setup({ initialOptions, onEnd }) {
    onEnd(({ metafile, outputFiles }) => {
      const folders = Object.keys(metafile?.inputs ?? {}).flatMap(
        (path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? [],
      );
      const text = `${[...new Set(folders)]
        .sort()
        .map(licenceOf)
        .join(`\n\n${"-".repeat(80)}\n\n`)}\n`;
      outputFiles?.push({
        path: resolve(initialOptions.outdir ?? "", "NOTICE"),
        contents: Buffer.from(text),
        text,
        hash: "",
      });
    });
  },
};
