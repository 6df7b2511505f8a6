import { isInputError } from "@ewald/grid";
import { withFieldNames } from "../files/reading-fields.ts";

const TOO_LARGE = "This needs more memory than a browser tab can have. Use a lower frequency or a smaller model";

/** What went wrong and what to do, for someone who has only this page. */
export function plainWords(error: unknown): string {
  const { name, message } = error instanceof Error ? error : new Error(String(error));
  if (isInputError(error) && error.tag !== "memory")
    return withFieldNames(message).replace(/^maxFrequency/, "The highest frequency");
  if (name === "WorkerDied") return message;
  if (name === "NotReadableError" || name === "NotFoundError")
    return "The file cannot be read. It may be a folder, or have changed since it was opened. Open it again.";
  if (isInputError(error) || /memory|allocation|GiB/i.test(message)) return `${TOO_LARGE}, or the ewald command.`;
  if (name === "CompileError" || /WebAssembly/.test(message))
    return "This browser cannot run WebAssembly with SIMD, which the solvers need. Use a current browser.";
  return `The calculation failed: ${message}`;
}
