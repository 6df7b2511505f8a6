import { finiteDifference } from "./finite-difference/scheme.ts";
import { demand, type SchemeOptions } from "./options.ts";
import { pseudoSpectral } from "./pseudo-spectral/scheme.ts";
import type { Scheme } from "./scheme.ts";

export function chooseScheme({ scheme = "finite-difference", order }: SchemeOptions): Scheme {
  if (scheme === "pseudo-spectral") {
    demand(order === undefined, "order", order, "left out for the pseudo-spectral scheme");
    return pseudoSpectral;
  }
  demand(scheme === "finite-difference", "scheme", scheme, '"finite-difference" or "pseudo-spectral"');
  demand(order === undefined || order === 4 || order === 8, "order", order, "4 or 8");
  return finiteDifference[order ?? 8];
}
