import { type Builder, defineKernel, type Int, type Kernel, type Operands } from "@ewald/kernel";
import { dampingOfColumn, dampingOfStrip, leap } from "../damping.ts";
import { eachColumn, place, span } from "../strips.ts";
import { type Equation, FIELDS, type Site } from "./equation.ts";

export const LEVEL = {
  ...FIELDS,
  /** May be `previous`. */
  next: "floats",
  dampingX: "floats",
  dampingZ: "floats",
  region: "ints",
  strips: "int",
  /** The columns from `left` to `right` and the strips from `top` to `bottom` are clear of the boundaries. */
  left: "int",
  right: "int",
  top: "int",
  bottom: "int",
  /** 1 for a free surface. */
  reflects: "int",
} as const;

const TILE = { ...LEVEL, from: "int", to: "int" } as const;

/** Runs `body` on a strip's part of the region between two columns, in a loop of its own for each kind of zone. */
function sweep(k: Builder, o: Operands<typeof TILE>, strip: Int, shift: number, body: (site: Site) => void): void {
  const [least, most] = span(o.region, strip);
  const [from, to] = [least.max(o.from.add(shift)), most.min(o.to.add(shift))];
  const visit = (at: Int, count: number, zone: Pick<Site, "x" | "z">): void => {
    const stores: (() => void)[] = [];
    for (let column = 0; column < count; column++) {
      const here = at.add(column * k.lanes);
      body({ ...zone, at: here, store: (field, value) => stores.push(() => field.store(here, value)) });
    }
    for (const store of stores) store();
  };
  const zones = (z?: Site["z"]): void => {
    const [start, end] = [from.max(o.left), to.min(o.right)];
    // Columns that are taken together share their neighbours along x, as far as there are registers to hold them.
    const group = k.registers >= 32 ? 4 : k.lanes >= 8 ? 3 : 1;
    const rest = start.add(end.sub(start).max(0).div(group).mul(group));
    k.loop(place(k, o.pitch, strip, start), place(k, o.pitch, strip, rest), group * k.lanes, (at) =>
      visit(at, group, { z }),
    );
    if (group > 1) eachColumn(k, o.pitch, strip, [rest, end], (at) => visit(at, 1, { z }));
    k.loop(0, 2, 1, (side) => {
      const columns = [side.eq(0).select(from, from.max(o.right)), side.eq(0).select(to.min(o.left), to)] as const;
      eachColumn(k, o.pitch, strip, columns, (at, column) => {
        const [node, face] = [dampingOfColumn(o.dampingX, column, "node"), dampingOfColumn(o.dampingX, column, "face")];
        visit(at, 1, { x: { node, face }, z });
      });
    });
  };
  k.if(
    strip.lt(o.top).or(strip.ge(o.bottom)),
    () =>
      zones({ node: dampingOfStrip(k, o.dampingZ, strip, "node"), face: dampingOfStrip(k, o.dampingZ, strip, "face") }),
    () => zones(),
  );
}

/** One step between two columns. The fluxes run a strip and `lead` columns ahead, and are still in cache when used. */
export function levelKernel(equation: Equation): Kernel<typeof TILE> {
  const STRIP = { ...TILE, strip: "int" } as const;
  const fluxes = defineKernel("fluxes", STRIP, (k, o) =>
    sweep(k, o, o.strip, equation.lead, (site) => {
      if (site.x || site.z || equation.fluxEverywhere) equation.storeFluxes(k, o, site);
    }),
  );
  const pressures = defineKernel("pressures", STRIP, (k, o) =>
    sweep(k, o, o.strip, 0, (site) => {
      const { at, x, z } = site;
      const force = equation.divergence(k, o, site).mul(o.modulus.load(at));
      site.store(o.next, leap(x?.node, z?.node, force, o.current.load(at), o.previous.load(at)));
    }),
  );
  return defineKernel("level", TILE, (k, o) => {
    k.call(fluxes, { ...o, strip: 0 });
    // The vertical flux is even about a free surface.
    if (equation.fluxEverywhere)
      k.if(o.reflects.eq(1), () => {
        const [least, most] = span(o.region, k.int(0));
        eachColumn(k, o.pitch, k.int(0), [least.max(o.from), most.min(o.to)], (at) => {
          const flux = o.fluxZ.load(at);
          o.fluxZ.store(
            at.sub(o.pitch),
            k.shuffle(flux, flux, (lane) => k.lanes - 1 - lane),
          );
        });
      });
    k.loop(0, o.strips, 1, (strip) => {
      k.if(strip.add(1).lt(o.strips), () => k.call(fluxes, { ...o, strip: strip.add(1) }));
      k.call(pressures, { ...o, strip });
    });
  });
}
