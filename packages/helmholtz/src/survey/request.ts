import type { AngleBand, SlantStackWindow } from "@ewald/angles";
import type { Parameter } from "@ewald/grid";

/** What an adjoint run returns. */
export interface AdjointRequest {
  /** Default: velocity alone. */
  readonly parameters?: readonly Parameter[];
  /** The scattering angles that `filtered` keeps for each parameter. */
  readonly bands?: Partial<Record<Parameter, AngleBand>>;
  readonly window?: SlantStackWindow;
  readonly illumination?: boolean;
}
