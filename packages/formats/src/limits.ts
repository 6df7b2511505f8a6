/** The largest inputs that are read. Anything larger is refused before memory is taken for it. */
export const limits = {
  /** Values held at once: a model, or one shot. */
  values: 500_000_000,
  samplesPerTrace: 10_000_000,
  /** Traces of a survey, whose positions stay in memory. */
  traces: 5_000_000,
  textBytes: 2 ** 28,
  /** Lines and cells of a text file. */
  textCells: 20_000_000,
  rsfHeaderBytes: 2 ** 22,
  /** A gzip file may unpack to `gzipFreeBytes` whatever its size, and `gzipRatio` times its size up to `gzipBytes`. */
  gzipFreeBytes: 2 ** 28,
  gzipRatio: 200,
  gzipBytes: 2 ** 31,
} as const;
