import type { Choices } from "../ui/controls.ts";
import type { Kind, Opened } from "./opened.ts";
import { parseReading } from "./reading-fields.ts";

export interface Item {
  readonly id: number;
  readonly file: File;
  /** The text of each reading option; that of `geometry` is the id of an item. */
  readonly reading: Record<string, string>;
  /** Known once it has been read. */
  kind?: Kind | "unreadable";
}

/** The files that the user has opened or made. */
export interface Shelf {
  readonly items: readonly Item[];
  /** A file replaces one of the same name. */
  add(files: readonly File[]): void;
  remove(item: Item): void;
  setKind(item: Item, kind: Item["kind"]): void;
  /** For a list to choose from, whose values `find` and `open` take. */
  choices(...kinds: Kind[]): Choices;
  find(id: string | number): Item | undefined;
  open(id: string | number): Opened | undefined;
  watch(listener: () => void): void;
}

export function createShelf(): Shelf {
  let items: Item[] = [];
  let count = 0;
  const listeners: (() => void)[] = [];
  const update = (next: Item[]): void => {
    items = next;
    for (const listener of listeners) listener();
  };
  const find: Shelf["find"] = (id) => items.find((item) => `${item.id}` === `${id}`);

  return {
    get items() {
      return items;
    },
    add(files) {
      const kept = items.filter(({ file }) => !files.some(({ name }) => name === file.name));
      // A file that could not be read may have been waiting for one of these.
      for (const item of kept) if (item.kind === "unreadable") item.kind = undefined;
      update([...kept, ...files.map((file) => ({ id: count++, file, reading: {} }))]);
    },
    remove: (item) => update(items.filter((other) => other !== item)),
    setKind(item, kind) {
      if (item.kind === kind) return;
      item.kind = kind;
      update(items);
    },
    choices: (...kinds) =>
      items.filter(({ kind }) => kinds.includes(kind as Kind)).map(({ id, file }) => [`${id}`, file.name]),
    find,
    open(id) {
      const item = find(id);
      if (!item) return undefined;
      const { file, reading } = item;
      const geometry = find(reading.geometry);
      const siblings = items.map((other) => other.file);
      const key = `${item.id} ${geometry?.id} ${count}`;
      return { key, file, options: parseReading(reading), geometry: geometry?.file, siblings };
    },
    watch(listener) {
      listeners.push(listener);
      listener();
    },
  };
}
