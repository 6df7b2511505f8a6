import type { ReadOptions } from "@ewald/formats";

/** A file with all that a worker needs to read it. */
export interface Opened {
  /** Changes with any of the files, of which JSON sees nothing. */
  readonly key: string;
  readonly file: File;
  readonly options: Omit<ReadOptions, "geometry">;
  readonly geometry?: File;
  /** Where an RSF header may keep its values. */
  readonly siblings: readonly File[];
}

export type Kind = "model" | "shots" | "wavelet" | "traces" | "geometry" | "frequency-data";
