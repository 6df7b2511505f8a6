import { type Control, elementsOf } from "../ui/controls.ts";
import { box, type Child, h, listItems } from "../ui/h.ts";
import { createStatus } from "../ui/status.ts";
import { createEngine, type Engine, wasStopped } from "../workers/engine.ts";
import { withFieldNames } from "./reading-fields.ts";

export interface Report {
  readonly text: string;
  readonly share?: number;
  readonly notes: readonly string[];
}

export interface JobForm {
  /** The heading, and the word on the button. */
  readonly verb: string;
  readonly controls: Record<string, Control<HTMLElement>>;
  readonly results: readonly Child[];
  run(engine: Engine, report: (report: Report) => void): Promise<void>;
}

/** A card that runs a job on the user's files, with its progress, its notes and a button to stop it. */
export function createJobForm({ verb, controls, results, run }: JobForm): HTMLElement {
  const [engine, status, notes] = [createEngine(), createStatus(), h("ul", { className: "notes" })];
  const go = h("button", { className: "button primary" }, verb);
  let running = false;

  function report({ text, share, notes: lines }: Report): void {
    status.say(text, share);
    notes.replaceChildren(...listItems(lines.map(withFieldNames)));
  }

  async function onsubmit(event: Event): Promise<void> {
    event.preventDefault();
    if (running) return;
    // As a submit button, it would be pressed by Enter in any field.
    [running, go.textContent, go.type] = [true, "Stop", "button"];
    report({ text: "Reading the files and preparing…", share: 0, notes: [] });
    await run(engine, report).catch((error) => (wasStopped(error) ? status.say("Stopped.") : status.fail(error)));
    // This frees the memory of the worker and of its children.
    engine.stop();
    [running, go.textContent, go.type] = [false, verb, "submit"];
  }

  go.onclick = (event) => {
    if (!running) return;
    event.preventDefault();
    engine.stop();
  };
  const fields = box("fields", ...elementsOf(controls));
  const parts = [h("h2", {}, verb), fields, box("row", go), status.element, ...results, notes];
  return h("form", { className: "card", ariaLabel: verb, onsubmit }, ...parts);
}
