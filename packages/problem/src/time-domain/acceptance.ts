/** Learns which trials of a line search tend to be the accepted one. */
export interface Acceptance {
  /** Starts a trial. `accept` is to be called if its gradient is wanted, which ends the line search. */
  trial(): { readonly likely: boolean; accept(): void };
}

/** An adjoint run costs about one and a half forward runs, so it pays to run it ahead at better odds than these. */
const BREAK_EVEN = 0.6;

/** The first model is no trial, and the first line search knows no length for its step. Neither says much of the rest. */
const UNTYPICAL = 2;

export function createAcceptance(): Acceptance {
  let records: { tried: number; accepted: number }[] = [];
  let place = 0;
  let searches = 0;
  return {
    trial() {
      records[place] ??= { tried: 0, accepted: 0 };
      const record = records[place++];
      const likely = record.accepted >= BREAK_EVEN * record.tried;
      record.tried++;
      return {
        likely,
        accept() {
          record.accepted++;
          place = 0;
          if (++searches === UNTYPICAL) records = [];
        },
      };
    },
  };
}
