export { openFile } from "./node/open-file.ts";
export { writeAtomic, writeAtomicStream } from "./node/write-atomic.ts";
