import type { ReadOptions } from "@ewald/formats";
import type { Command } from "commander";
import { readOptions } from "../inputs/open.ts";
import { readingSchema } from "../job/file-schemas.ts";
import { addKeyFlags } from "./key-flags.ts";
import { readingFlags } from "./reading-flags.ts";

/** Gives the reading flags to a command that reads one file. The function returned gives their options. */
export function addReadingFlags(command: Command): () => ReadOptions {
  const reading = addKeyFlags(command, readingSchema, { "Reading the file": readingFlags });
  return () => readOptions(reading());
}
