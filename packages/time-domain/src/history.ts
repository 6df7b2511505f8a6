import { type Builder, defineKernel, type Int, type Operands } from "@ewald/kernel";
import type { Storage } from "./layout.ts";
import { vectorsIn } from "./region.ts";
import type { Simulation } from "./simulation.ts";
import { eachColumn, reflectKernel, span } from "./strips.ts";
import { stateOf, stateSize } from "./wavefield.ts";

const SNAPSHOT = { field: "floats", snapshot: "floats", region: "ints", strips: "int", pitch: "int" } as const;

/** A snapshot holds the vectors of a region, end to end. */
function eachVector(k: Builder, o: Operands<typeof SNAPSHOT>, body: (at: Int, packed: Int) => void): void {
  const packed = k.variable(k.int(0));
  k.loop(0, o.strips, 1, (strip) =>
    eachColumn(k, o.pitch, strip, span(o.region, strip), (at) => {
      body(at, packed.get());
      packed.update((last) => last.add(k.lanes));
    }),
  );
}

const packKernel = defineKernel("pack", SNAPSHOT, (k, o) =>
  eachVector(k, o, (at, packed) => o.snapshot.stream(packed, o.field.load(at))),
);

/** `stale` is the region of what the field held before, which must not show beyond the snapshot's. */
const unpackKernel = defineKernel("unpack", { ...SNAPSHOT, stale: "ints" }, (k, o) => {
  k.loop(0, o.strips, 1, (strip) => {
    const [[first, last], [from, to]] = [span(o.stale, strip), span(o.region, strip)];
    for (const columns of [
      [first, from.min(last)],
      [to.max(first), last],
    ] as const)
      eachColumn(k, o.pitch, strip, columns, (at) => o.field.store(at, 0));
  });
  eachVector(k, o, (at, packed) => o.field.store(at, o.snapshot.load(packed)));
});

/** The source's wave after each interval of `correlateEvery` steps. */
export interface History {
  readonly length: number;
  /** The cells that the wave had reached by the end of an interval. */
  region(index: number): Int32Array;
  /** Writes a snapshot over a field that is zero outside the region `stale`. Cheapest from last to first. */
  load(index: number, field: Float32Array, stale: Int32Array): void;
}

/** Runs a simulation to its end. The last segment's snapshots are kept, and a checkpoint ahead of each other one. */
export function recordHistory(simulation: Simulation, { segmentLength, segments }: Storage): History {
  const { backend, plan, arrays, stepper } = simulation;
  const { domain, clock } = plan;
  const { strips, pitch, lanes } = domain;
  const [pack, unpack] = [backend.compile(packKernel), backend.compile(unpackKernel)];
  const length = clock.steps / clock.correlateEvery;
  const regions: Int32Array[] = [];
  const snapshots: Float32Array[] = [];
  // The short segment comes first, because the last is the one that is not computed twice.
  const firstOf = (segment: number): number => Math.max(0, length - (segments - segment) * segmentLength);
  let field = stepper.start("source");
  let held = segments - 1;

  const eachPart = (segment: number, body: (state: Float32Array, saved: Float32Array) => void): void => {
    let at = (segment - 1) * stateSize(domain, plan.scheme);
    for (const state of stateOf(field)) {
      body(state, arrays.checkpoints.subarray(at, at + state.length));
      at += state.length;
    }
  };

  const run = (segment: number, records: boolean): void => {
    let used = 0;
    for (let index = firstOf(segment); index < firstOf(segment + 1); index++) {
      simulation.advance(field, index * clock.correlateEvery, (index + 1) * clock.correlateEvery, records);
      regions[index] ??= field.region.slice();
      if (segment !== held) continue;
      snapshots[index] = arrays.snapshots.subarray(used, used + lanes * vectorsIn(field.region));
      used += snapshots[index].length;
      pack({ field: field.current, snapshot: snapshots[index], region: field.region, strips, pitch });
    }
  };

  for (let segment = 0; segment < segments; segment++) {
    if (segment > 0) eachPart(segment, (state, saved) => saved.set(state));
    run(segment, true);
  }

  return {
    length,
    region: (index) => regions[index],
    load(index, target, stale) {
      const segment = segments - 1 - Math.floor((length - 1 - index) / segmentLength);
      if (segment !== held) {
        held = segment;
        field = stepper.start("source");
        if (segment > 0) {
          eachPart(segment, (state, saved) => state.set(saved));
          field.region.set(regions[firstOf(segment) - 1]);
        }
        run(segment, false);
      }
      // Kernels take all their arrays from one block, and the source's own region is free between segments.
      field.region.set(regions[index]);
      arrays.reached.set(stale);
      unpack({ field: target, snapshot: snapshots[index], region: field.region, stale: arrays.reached, strips, pitch });
      if (domain.surface === "reflection")
        backend.compile(reflectKernel)({ field: target, pitch, from: 0, to: domain.x.nodes });
    },
  };
}
