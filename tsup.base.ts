import type { Options } from "tsup";

/** The build of every library: ESM and CommonJS with types, siblings left as imports. */
export function library(entry: string[] = ["src/index.ts"]): Options {
  return {
    entry,
    format: ["esm", "cjs"],
    target: "es2022",
    // tsup would bundle an optional dependency.
    external: ["koffi"],
    dts: true,
    clean: true,
    silent: true,
    tsconfig: "tsconfig.build.json",
  };
}
