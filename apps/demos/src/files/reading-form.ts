import { type Control, choice, elementsOf, textField } from "../ui/controls.ts";
import { box, h, hint } from "../ui/h.ts";
import { GEOMETRY_LABEL, readingFields } from "./reading-fields.ts";
import type { Item, Shelf } from "./shelf.ts";

const FROM_FILE = ["", "From the file"] as const;

export interface ReadingForm {
  readonly element: HTMLDetailsElement;
  /** Shows an item's options, and writes changes to it. */
  edit(item: Item): void;
}

export function createReadingForm(shelf: Shelf, onChange: () => void): ReadingForm {
  const geometry = choice(GEOMETRY_LABEL);
  const controls: Record<string, Control<HTMLInputElement | HTMLSelectElement>> = {};
  for (const [key, field] of Object.entries(readingFields))
    controls[key] =
      "choices" in field
        ? choice(field.label, [FROM_FILE, ...field.choices.map((value) => [value, value] as const)])
        : textField(field.label, `e.g. ${field.example}`);
  controls.geometry = geometry;
  let current: Item | undefined;
  shelf.watch(() => {
    geometry.offer([FROM_FILE, ...shelf.choices("geometry")]);
    geometry.input.value = `${shelf.find(current?.reading.geometry ?? "")?.id ?? ""}`;
  });

  const fields = box("fields", ...elementsOf(controls));
  const purpose = hint("For what a file does not say, or says wrongly.");
  return {
    element: h("details", {}, h("summary", {}, "Reading options"), box("stack", purpose, fields)),
    edit(item) {
      current = item;
      const { reading } = item;
      for (const [key, { input }] of Object.entries(controls)) {
        input.value = reading[key] ?? "";
        input.onchange = () => {
          reading[key] = input.value;
          onChange();
        };
      }
    },
  };
}
