import type { Shot, Survey } from "./survey.ts";

/** Sample `i` is at `start + i * dt` seconds. */
export interface TimeAxis {
  readonly samples: number;
  readonly dt: number;
  readonly start: number;
}

/** The traces of one shot. Sample `t` of receiver `r` is at `data[r * time.samples + t]`. */
export interface Gather {
  readonly shot: Shot;
  readonly time: TimeAxis;
  readonly data: Float32Array;
}

/** A survey's traces, fetched a shot at a time so that they need not fit in memory. */
export interface Recording {
  readonly survey: Survey;
  readonly time: TimeAxis;
  /** The caller must not change the gather's data. */
  gather(shot: number): Gather;
}

/** The source term s(t) of the wave equation; zero outside its time axis. */
export interface Wavelet {
  readonly time: TimeAxis;
  readonly data: Float32Array;
}
