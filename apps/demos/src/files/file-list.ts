import { box, h, hint } from "../ui/h.ts";
import type { Item, Shelf } from "./shelf.ts";

const KINDS: Record<NonNullable<Item["kind"]>, string> = {
  model: "A model",
  shots: "Shot gathers",
  wavelet: "A wavelet",
  traces: "Traces without geometry",
  geometry: "A geometry table",
  "frequency-data": "Data at single frequencies",
  unreadable: "Needs attention",
};

/** The shelf as radio buttons. The newest file is chosen when it arrives. */
export function createFileList(shelf: Shelf, onChoose: (item: Item | undefined) => void): HTMLElement {
  const list = Object.assign(box("files"), { role: "radiogroup", ariaLabel: "Your files" });
  const rows = new Map<Item, { label: HTMLElement; radio: HTMLInputElement; kind: HTMLElement }>();

  // Rows are kept, not rebuilt, so that the keyboard's focus stays where it is.
  shelf.watch(() => {
    const { items } = shelf;
    const changed = items.length !== rows.size || items.some((item) => !rows.has(item));
    for (const [item, { label }] of rows)
      if (!items.includes(item)) {
        label.remove();
        rows.delete(item);
      }
    for (const item of items) {
      if (!rows.has(item)) {
        const [radio, kind] = [h("input", { type: "radio", name: "file", onchange: () => onChoose(item) }), hint()];
        const label = h("label", {}, radio, h("span", {}, item.file.name), kind);
        rows.set(item, { label, radio, kind });
        list.append(label);
      }
      Object.assign(rows.get(item)?.kind ?? {}, { textContent: item.kind ? KINDS[item.kind] : "Reading…" });
    }
    if (!changed) return;
    const newest = [...rows].at(-1);
    if (newest) newest[1].radio.checked = true;
    onChoose(newest?.[0]);
  });
  return list;
}
