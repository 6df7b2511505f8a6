import { InputError } from "@ewald/grid";
import { type Arrays, bytesOf } from "@ewald/kernel";
import { type Medium, mediumLayout } from "./medium.ts";
import type { Plan } from "./plan.ts";
import { stateSize, wavefieldSize } from "./wavefield.ts";

type Floats =
  keyof Medium | "scratch" | "sourceField" | "adjointField" | "correlation" | "snapshots" | "checkpoints" | "ramps";
type PointArrays<Name extends string> = Record<`${Name}${"First" | "Places"}`, { ints: number }> &
  Record<`${Name}${"Weights" | "Gains" | "Traces"}`, number>;

export type ShotLayout = Record<Floats, number> &
  Record<"sourceRegion" | "adjointRegion" | "reached" | "noPoints", { ints: number }> &
  PointArrays<"source"> &
  PointArrays<"receiver">;

export type ShotArrays = Arrays<ShotLayout>;

/** The source wavefields of a shot, in segments of which one is held at a time. */
export interface Storage {
  readonly segmentLength: number;
  readonly segments: number;
}

/** The fields that `correlate` works in. */
export const CORRELATION_FIELDS = 14;

const DEFAULT_MEMORY = 2 ** 31;

/** The most that one block of memory holds: WebAssembly's limit, which is also about that of a typed array's bytes. */
const BLOCK_LIMIT = { wasm: 2 ** 32 - 2 ** 20, native: 2 ** 34 - 2 ** 20 };

export function memoryLimit({ options }: Plan): number {
  return Math.min(options.maxMemory ?? DEFAULT_MEMORY, BLOCK_LIMIT[options.backend.name]);
}

/** The arrays of a shot; without `storage`, those of a simulation alone. */
export function layoutOf(plan: Plan, storage?: Storage): ShotLayout {
  const { domain, scheme, clock, sourcePatches, receiverPatches } = plan;
  const { x, lanes, strips, size } = domain;
  const [region, columns] = [{ ints: 2 * strips }, { ints: x.nodes + 1 }];
  return {
    ...mediumLayout(domain, plan.model.density !== undefined),
    scratch: scheme.scratch(domain),
    sourceField: wavefieldSize(domain, scheme),
    sourceRegion: region,
    adjointRegion: region,
    reached: region,
    noPoints: columns,
    sourceFirst: columns,
    sourcePlaces: { ints: 2 * sourcePatches.length },
    sourceWeights: lanes * sourcePatches.length,
    sourceGains: lanes * sourcePatches.length,
    sourceTraces: clock.steps,
    receiverFirst: columns,
    receiverPlaces: { ints: 2 * receiverPatches.length },
    receiverWeights: lanes * receiverPatches.length,
    receiverGains: lanes * receiverPatches.length,
    receiverTraces: clock.steps * plan.shot.receivers.length,
    ramps: 8,
    adjointField: storage ? wavefieldSize(domain, scheme) : 0,
    correlation: storage ? CORRELATION_FIELDS * size : 0,
    // The first segment starts from rest.
    checkpoints: storage ? (storage.segments - 1) * stateSize(domain, scheme) : 0,
    snapshots: storage ? storage.segmentLength * x.nodes * strips * lanes : 0,
  };
}

/** The longest segments that fit in memory, or else those that come nearest to it. */
export function chooseStorage(plan: Plan): Storage {
  const count = plan.clock.steps / plan.clock.correlateEvery;
  const cut = (segments: number): Storage => {
    const segmentLength = Math.ceil(count / segments);
    return { segmentLength, segments: Math.ceil(count / segmentLength) };
  };
  const bytes = (storage: Storage): number => bytesOf(layoutOf(plan, storage));
  let best = cut(1);
  // A checkpoint is larger than a snapshot, so more segments than this only cost memory.
  for (let segments = 2; segments <= Math.sqrt(count) + 1 && bytes(best) > memoryLimit(plan); segments++)
    if (bytes(cut(segments)) < bytes(best)) best = cut(segments);
  return best;
}

/** Refuses a layout that is past the memory limit. */
export function checkMemory(plan: Plan, layout: ShotLayout): void {
  const [bytes, limit] = [bytesOf(layout), memoryLimit(plan)];
  if (bytes <= limit) return;
  const { x, z } = plan.domain;
  const megabytes = (value: number): string => `${(value / 1e6).toFixed(1)} MB`;
  throw new InputError(
    "too-much-memory",
    `A shot of ${plan.clock.steps} steps on ${x.nodes} × ${z.nodes} nodes needs at least ${megabytes(bytes)}, and the limit is ` +
      `${megabytes(limit)}. Allow more memory, or use a coarser grid, a narrower aperture or a shorter record.`,
    { bytes, limit },
  );
}
