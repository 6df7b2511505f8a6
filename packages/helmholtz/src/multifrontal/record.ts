import type { Builder, Floats, Int, IntLike } from "@ewald/kernel";
import { type Complex, indices, minus, plusProduct, Split, scaled, times } from "../complex.ts";

/**
 * The record of a panel's sweeps stands for A⁻¹. Its header holds the pivot of each step and the number of sound steps.
 * Each step's ratios follow, with 1/pivot in the pivot's own place.
 *
 * Weak pivots come last. Their steps are those of LDLᵀ: they leave the earlier pivots alone, and keep the coefficients
 * for those in place of ratios. Folding them in would multiply the rounding errors of nested boxes that resonate.
 */
export function ratiosOf(record: Floats, count: Int, step: Int): Split {
  return new Split(record.from(step.mul(2).add(1).mul(count).add(1)), count);
}

const soundSteps = (record: Floats, count: Int): Int => record.get(count).toInt();

/** Replaces `count` vectors y, `stride` apart, by A⁻¹·y, but for `finishSweeps`. `visit` sees each pivot's vector before and after division. */
export function repeatSweeps(
  k: Builder,
  { record, count }: { record: Floats; count: Int },
  vectors: Split,
  stride: IntLike,
  visit?: (at: Int, own: Complex, divided: Complex, isWeak: boolean) => void,
): void {
  const sweepTogether = (first: Int, length: number, isWeak = false): void => {
    const steps: { pivot: Int; ratios: Split; multiple: Complex; divided: Complex }[] = [];
    const swept = (index: Int, value: Complex, from = 0): Complex =>
      steps
        .slice(from)
        .reduce((total, { multiple, ratios }) => plusProduct(total, multiple, ratios.broadcast(index)), value);
    for (const step of indices(length).map((offset) => first.add(offset))) {
      const [pivot, ratios] = [record.get(step).toInt(), ratiosOf(record, count, step)];
      const own = swept(pivot, vectors.load(pivot.mul(stride)));
      const divided = times(own, ratios.broadcast(pivot));
      steps.push({ pivot, ratios, multiple: scaled(own, -1), divided });
      visit?.(pivot.mul(stride), own, divided, isWeak);
    }
    const update = (index: Int): void =>
      vectors.store(index.mul(stride), swept(index, vectors.load(index.mul(stride))));
    if (isWeak) k.loop(first.add(1), count, 1, (later) => update(record.get(later).toInt()));
    else k.loop(0, count, 1, update);
    for (const [i, { pivot, divided }] of steps.entries())
      vectors.store(pivot.mul(stride), swept(pivot, divided, i + 1));
  };
  const sound = soundSteps(record, count);
  // Two steps at a time halve the loads and stores.
  k.loop(0, sound.sub(1), 2, (first) => sweepTogether(first, 2));
  k.if(sound.rem(2).eq(1), () => sweepTogether(sound.sub(1), 1));
  k.loop(sound, count, 1, (step) => sweepTogether(step, 1, true));
}

/** The back substitution of the weak steps. `eachVector` visits each vector of shots, with its row for any pivot. */
export function finishSweeps(
  k: Builder,
  { record, count }: { record: Floats; count: Int },
  eachVector: (visit: (rowOf: (pivot: Int) => Split) => void) => void,
): void {
  k.loop(count.sub(1), soundSteps(record, count).sub(1), -1, (step) =>
    eachVector((rowOf) => {
      const [known, coefficients] = [rowOf(record.get(step).toInt()).load(0), ratiosOf(record, count, step)];
      k.loop(0, step, 1, (earlier) => {
        const pivot = record.get(earlier).toInt();
        const row = rowOf(pivot);
        row.store(0, minus(row.load(0), times(known, coefficients.broadcast(pivot))));
      });
    }),
  );
}
