export type { ComplexFrequency, FrequencyData } from "./frequency-data.ts";
export type { Gather, Recording, TimeAxis, Wavelet } from "./gather.ts";
export type { Shot, Survey } from "./survey.ts";
