import { library } from "../../tsup.base.ts";

// d3-array is ESM only, so it is bundled.
export default library();
