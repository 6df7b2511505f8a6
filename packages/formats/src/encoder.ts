/** Turns a panel into a file's bytes as its columns arrive, in order. */
export interface Encoder {
  readonly head: Uint8Array;
  block(first: number, data: Float32Array): Uint8Array;
  tail?(): Iterable<Uint8Array>;
  /** Whether the file keeps this panel's grid or time axis, and its sources and receivers. */
  readonly holds: { readonly axes: boolean; readonly geometry: boolean };
}
