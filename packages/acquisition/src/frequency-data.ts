import type { Survey } from "./survey.ts";

/**
 * The complex angular frequency ω = 2π·frequency + i·damping of the transform P(ω) = ∫ p(t) e^{iωt} dt.
 * Outgoing waves go as e^{ikr}, and damping weights a trace by e^{−damping·t}.
 */
export interface ComplexFrequency {
  /** In Hz. */
  readonly frequency: number;
  /** In 1/s. */
  readonly damping: number;
}

/** A survey's data at one frequency. */
export interface FrequencyData extends ComplexFrequency {
  readonly survey: Survey;
  /** For each shot, the real and imaginary part at each receiver in turn. */
  readonly values: readonly Float64Array[];
}
