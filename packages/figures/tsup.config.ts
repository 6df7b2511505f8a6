import { library } from "../../tsup.base.ts";

// The d3 modules and fast-png are ESM only, so they are bundled, in the builds that need nothing from Node.
export default {
  ...library(["src/index.ts", "src/node.ts"]),
  platform: "browser",
  external: [/^node:/],
  removeNodeProtocol: false,
  shims: true,
};
