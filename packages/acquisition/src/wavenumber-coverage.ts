import { demand, demandFinite, demandPositive } from "./checks.ts";
import { checkOffsets, type Range } from "./offsets.ts";

/** Velocities in m/s at depths z0, z0 + dz, ..., linear in between. Sources and receivers are at z0, by default 0. */
export interface VelocityProfile {
  readonly velocities: ArrayLike<number>;
  readonly dz: number;
  readonly z0?: number;
}

/** What a survey tells about one depth. */
export interface DepthCoverage {
  readonly depth: number;
  readonly velocity: number;
  /** The scattering angles Θ in degrees (180 is back-scattering) of rays that meet here, midway between source and receiver. */
  readonly scatteringAngles: Range;
  /** The vertical model wavenumbers (2ω/c) sin(Θ/2) that they update, in radians per metre. */
  readonly wavenumbers: Range;
  /** Whether a diving wave within the offsets gets this deep, which also gives wavenumbers near zero. */
  readonly diving: boolean;
}

/** The offset of the ray with horizontal slowness `p` that goes down to node `last` and back; exact for linear velocity. */
function offsetOfRay({ velocities: v, dz }: VelocityProfile, last: number, p: number): number {
  const cosine = (i: number): number => Math.sqrt(Math.max(0, 1 - (p * v[i]) ** 2));
  let offset = 0;
  for (let i = 0; i < last; i++) offset += (2 * p * dz * (v[i] + v[i + 1])) / (cosine(i) + cosine(i + 1));
  return offset;
}

/** The slowness, at most `grazing`, of the ray to node `last` that has this offset. */
function slownessOfRay(profile: VelocityProfile, last: number, offset: number, grazing: number): number {
  if (offset === 0) return 0;
  let [low, high] = [0, grazing];
  for (let i = 0; i < 40; i++) {
    const middle = (low + high) / 2;
    if (offsetOfRay(profile, last, middle) > offset) high = middle;
    else low = middle;
  }
  return high;
}

/** By ray theory, the model wavenumbers that one `frequency` and a range of `offsets` reach at each depth of a profile. */
export function wavenumberCoverage(
  profile: VelocityProfile,
  { frequency, offsets }: { frequency: number; offsets: Range },
): DepthCoverage[] {
  const { velocities, dz, z0 = 0 } = profile;
  demandPositive({ frequency, dz, "the greatest offset": offsets[1] });
  demandFinite({ z0 });
  checkOffsets(offsets);
  demand(velocities.length > 0, "velocities", "empty", "a velocity for each depth");
  let [fastest, deepestTurn] = [0, -1];
  const rows = Array.from(velocities, (velocity, i) => {
    demandPositive({ [`velocities[${i}]`]: velocity });
    if (velocity > fastest && offsetOfRay(profile, i, 1 / velocity) <= offsets[1]) deepestTurn = i;
    fastest = Math.max(fastest, velocity);
    // Half the scattering angle is the ray's angle with the horizontal.
    const [near, far] = offsets.map((offset) =>
      Math.acos(Math.min(1, velocity * slownessOfRay(profile, i, offset, 1 / fastest))),
    );
    const greatest = (4 * Math.PI * frequency) / velocity;
    return {
      depth: z0 + i * dz,
      velocity,
      scatteringAngles: [(360 * far) / Math.PI, (360 * near) / Math.PI] as const,
      wavenumbers: [greatest * Math.sin(far), greatest * Math.sin(near)] as const,
    };
  });
  return rows.map((row, i) => ({ ...row, diving: i <= deepestTurn }));
}
