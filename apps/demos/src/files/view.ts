import { button } from "../ui/controls.ts";
import { box, h, hint } from "../ui/h.ts";
import { createStatus } from "../ui/status.ts";
import type { View } from "../ui/view.ts";
import { createEngine } from "../workers/engine.ts";
import { createFileList } from "./file-list.ts";
import { createInvertForm } from "./invert-form.ts";
import { createPreview } from "./preview.ts";
import { createShelf, type Shelf } from "./shelf.ts";
import { createSimulateForm } from "./simulate-form.ts";

/** The whole window takes files, so that a near miss does not make the browser leave the page. */
function acceptDrops(shelf: Shelf): void {
  const hover = (event: DragEvent, over: boolean): void => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    document.body.classList.toggle("dragging", over);
  };
  addEventListener("dragover", (event) => hover(event, true));
  addEventListener("dragleave", (event) => hover(event, false));
  addEventListener("drop", (event) => {
    hover(event, false);
    shelf.add([...(event.dataTransfer?.files ?? [])]);
  });
}

function create(): HTMLElement {
  const [shelf, engine, status] = [createShelf(), createEngine(), createStatus()];
  acceptDrops(shelf);
  const picker = h("input", { type: "file", multiple: true, hidden: true });
  picker.onchange = () => {
    shelf.add([...(picker.files ?? [])]);
    // Otherwise picking the same file again would not count as a change.
    picker.value = "";
  };

  async function addExample(): Promise<void> {
    shelf.add(await engine.call("exampleFiles", undefined));
    engine.stop();
    status.say(
      "Simulate on layers.rsf, then invert those shots from layers-smooth.rsf, with a highest frequency of 10 Hz.",
    );
  }
  const pick = button("Choose files", () => picker.click(), "primary");
  const example = button("Try an example", () => addExample().catch(status.fail));
  const formats = hint("SEG-Y, SU, RSF, npy, raw binary or text, with or without gzip");
  const drop = box("drop", h("strong", {}, "Drop files here"), formats, pick, example, picker);

  const preview = createPreview(shelf, () => pick.focus());
  return box(
    "stack",
    box("columns wide-right", box("card", drop, status.element, createFileList(shelf, preview.show)), preview.element),
    box("columns", createSimulateForm(shelf), createInvertForm(shelf)),
  );
}

export const filesView: View = {
  id: "files",
  name: "Your files",
  heading: "Bring your own model or shots",
  intro:
    "Look at a velocity model or shot gathers, simulate a survey, or invert one, and download the result. Your files stay on your device. For a large survey the ewald command is several times faster, and can resume a run.",
  create,
};
