import { wasStopped } from "../workers/engine.ts";
import { box, h } from "./h.ts";
import { plainWords } from "./plain-words.ts";

export interface Status {
  readonly element: HTMLElement;
  /** Clears any error. A `share` from 0 to 1 shows a progress bar. */
  say(text: string, share?: number): void;
  /** Shows an error, unless it only means that the user stopped the work. */
  fail(error: unknown): void;
}

export function createStatus(): Status {
  const bar = h("progress", { hidden: true, ariaLabel: "Progress" });
  const line = h("p", { role: "status" });
  const alert = h("p", { role: "alert" });
  const say = (text: string, share?: number): void => {
    bar.hidden = share === undefined;
    bar.value = share ?? 0;
    // A screen reader could not keep up with every iteration, so it waits for the end.
    line.ariaBusy = `${share !== undefined}`;
    line.textContent = text;
    alert.textContent = "";
  };
  return {
    element: box("status", bar, line, alert),
    say,
    fail(error) {
      if (wasStopped(error)) return;
      say("");
      alert.textContent = plainWords(error);
    },
  };
}
