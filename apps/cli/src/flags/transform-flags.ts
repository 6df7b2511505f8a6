import { type KeyFlag, list } from "./key-flags.ts";

/** Which values are taken from the records of a sweep. */
export const transformFlags: readonly KeyFlag[] = [
  { flag: "--frequencies <hz,...>", key: "transform.frequencies", parse: list },
  { flag: "--damping <per-second,...>", key: "transform.damping", parse: list },
];
