import { isInputError } from "@ewald/grid";
import { button, slider } from "../ui/controls.ts";
import { createFigure } from "../ui/figure.ts";
import { box, h, hint, listItems } from "../ui/h.ts";
import { latest } from "../ui/latest.ts";
import { createStatus } from "../ui/status.ts";
import { createEngine, wasStopped } from "../workers/engine.ts";
import type { Inspection } from "./jobs/inspect.ts";
import type { Opened } from "./opened.ts";
import { withFieldNames } from "./reading-fields.ts";
import { createReadingForm } from "./reading-form.ts";
import type { Item, Shelf } from "./shelf.ts";

export interface Preview {
  readonly element: HTMLElement;
  show(item: Item | undefined): void;
}

/** Shows the chosen file, and finds out what kind each of the others is. */
export function createPreview(shelf: Shelf, onRemove: () => void): Preview {
  const [engine, status, figure] = [createEngine(), createStatus(), createFigure()];
  const [name, facts] = [h("h2"), h("ul", { className: "notes" })];
  const shot = slider("Shot", { min: 1, max: 1, step: 1, value: 1, unit: "" });
  let chosen: Item | undefined;
  let stale = false;

  async function read(item: Item): Promise<Inspection> {
    try {
      const opened = shelf.open(item.id) as Opened;
      const found = await engine.call("inspect", { opened, shot: shot.input.valueAsNumber - 1 });
      shelf.setKind(item, found.kind);
      return found;
    } catch (error) {
      if (!wasStopped(error)) shelf.setKind(item, "unreadable");
      throw error;
    }
  }

  function display({ lines = [], panel, shots = 1 }: Partial<Inspection>): void {
    facts.replaceChildren(...listItems(lines.map(withFieldNames)));
    figure.show(panel);
    shot.element.hidden = shots < 2;
    shot.input.max = `${shots}`;
    shot.set(shot.input.valueAsNumber);
  }

  async function showChosen(item: Item): Promise<void> {
    try {
      const found = await read(item);
      if (item !== chosen) return;
      display(found);
      status.say("");
    } catch (error) {
      if (item !== chosen) return;
      display({});
      status.fail(error);
      if (isInputError(error) && error.message !== withFieldNames(error.message)) options.element.open = true;
    }
  }

  const work = latest(async () => {
    const [wanted, unread] = [stale && chosen, shelf.items.find(({ kind }) => !kind)];
    stale = false;
    if (wanted) await showChosen(wanted);
    // Its error is shown when it is chosen.
    else if (unread) await read(unread).catch(() => {});
    if (wanted || unread) work();
  }, status.fail);

  function refresh(): void {
    stale = true;
    work();
  }

  const options = createReadingForm(shelf, refresh);
  shot.input.oninput = refresh;
  const remove = button("Remove from the list", () => {
    // Reading a very large file can take long, and this ends it.
    engine.stop();
    if (chosen) shelf.remove(chosen);
    onRemove();
  });
  const empty = hint("The file that you choose is drawn here.");
  const body = box(
    "stack",
    name,
    status.element,
    figure.element,
    shot.element,
    facts,
    options.element,
    box("row", remove),
  );
  body.hidden = true;

  return {
    element: box("card preview", empty, body),
    show(item) {
      chosen = item;
      [empty.hidden, body.hidden] = [!!item, !item];
      if (!item) return;
      name.textContent = item.file.name;
      display({});
      status.say("Reading…");
      options.edit(item);
      refresh();
    },
  };
}
