import type { Options } from "tsup";
import { notice } from "../../scripts/notice.ts";
import { library } from "../../tsup.base.ts";

const withoutFs: typeof notice = {
  name: "without-fs",
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^fs$/ }, ({ path }) => ({ path, namespace: "empty" }));
    onLoad({ filter: /^/, namespace: "empty" }, () => ({ contents: "" }));
  },
};

export default [
  { ...library(), dts: { entry: ["src/index.ts", "src/browser.ts"] }, clean: ["!browser/**"] },
  // wabt requires "fs" in a branch that only Node takes, which stops a user's bundler. Browsers get a copy without it.
  {
    ...library(["src/browser.ts"]),
    outDir: "dist/browser",
    format: "esm",
    platform: "browser",
    dts: false,
    noExternal: ["wabt"],
    esbuildPlugins: [withoutFs, notice],
  },
] satisfies Options[];
