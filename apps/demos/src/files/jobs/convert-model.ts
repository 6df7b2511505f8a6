import { encodeModel } from "@ewald/formats";
import type { Field } from "@ewald/grid";
import { fileOf, type Made } from "./file-of.ts";

/** The extension of `name` picks the format. */
export async function convertModel({ name, field }: { name: string; field: Field }): Promise<Made> {
  return fileOf(name, encodeModel(name, field));
}
