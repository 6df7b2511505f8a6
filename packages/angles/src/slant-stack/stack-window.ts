import { defineKernel, type Float, type Floats, type Int } from "@ewald/kernel";
import { addSamples, CHUNK } from "./add-samples.ts";
import { cosineAndSine, MOST_ANGLES, QUADRANT, readCentre } from "./kernel-parts.ts";

/**
 * stacks[j] = gain Σ W(d) u(centre + d) exp(−i k_j·d) for every direction j and shot of both fields, laid out as the nodes of a
 * block are. The four mirror images of a sample are folded into the parts that are even and odd in x and in z. Each
 * part then needs one real product for a direction and its three mirror images: a sixteenth of the plain sum's work.
 */
export const stackWindow = defineKernel(
  "stackWindow",
  {
    nx: "int",
    nz: "int",
    dx: "float",
    dz: "float",
    width: "int",
    blocks: "int",
    angles: "int",
    centre: "floats",
    directions: "floats",
    source: "floats",
    adjoint: "floats",
    phasesX: "floats",
    phasesZ: "floats",
    places: "ints",
    taper: "floats",
    phases: "floats",
    folded: "floats",
    parts: "floats",
    sourceStacks: "floats",
    adjointStacks: "floats",
  },
  (k, o) => {
    const { nx, nz, dx, dz, width, angles, centre, directions, phasesX, phasesZ } = o;
    const c = readCentre(centre);
    const [ix, iz, strideX, strideZ] = [c.ix, c.iz, c.strideX, c.strideZ].map((value) => value.toInt());
    const [stepX, stepZ] = [c.strideX.mul(dx), c.strideZ.mul(dz)];
    const [node, quadrant] = [width.mul(2), angles.div(4)];
    /** The samples from the centre out to a reach in metres, along an axis. */
    const sampler =
      (step: Float, most: Int) =>
      (reach: Float): Int =>
        reach.div(step).toInt().min(most).add(1);
    const [samplesX, samplesZ] = [sampler(stepX, nx.div(strideX)), sampler(stepZ, nz.div(strideZ))];
    const scale = c.gain.sqrt().div(c.radius.mul(c.radius));
    /** The cosines, and a quadrant further on the sines, of the phases at a distance along one axis. */
    const writePhases = (phases: Floats, components: Floats, distance: Float): void =>
      k.loop(0, quadrant, k.lanes, (q) => {
        for (const [part, value] of cosineAndSine(k, components.load(q).mul(c.wavenumber.mul(distance))).entries())
          phases.store(q.add(part * QUADRANT), value);
      });
    /** The weights of a sample's two images along an axis: zero off the grid, and a half where they coincide. */
    const mirrored = (at: Int, offset: Int, nodes: Int): Float[] => {
      const share = offset.eq(0).select(k.float(0.5), 1);
      return [at.add(offset).lt(nodes).select(share, 0), at.ge(offset).select(share, 0)];
    };
    const images = (at: Int, offset: Int, nodes: Int): Int[] => [
      at.add(offset).min(nodes.sub(1)),
      at.sub(offset).max(0),
    ];

    k.loop(0, samplesZ(c.radius), 1, (p) =>
      writePhases(phasesZ.from(p.mul(2 * QUADRANT)), directions.from(MOST_ANGLES), p.toFloat().mul(stepZ)),
    );
    const size = angles.mul(node);
    const eachField = (visit: (side: Record<"field" | "parts" | "stacks", Floats>) => void): void =>
      k.loop(0, o.blocks, 1, (block) => {
        const start = block.mul(nx).mul(nz).mul(node);
        const own = block.mul(size);
        const parts = o.parts.from(own.mul(2));
        visit({ field: o.source.from(start), parts, stacks: o.sourceStacks.from(own) });
        visit({ field: o.adjoint.from(start), parts: parts.from(size), stacks: o.adjointStacks.from(own) });
      });
    k.loop(0, size.mul(2).mul(o.blocks), k.lanes, (i) => o.parts.store(i, 0));

    const pitch = quadrant
      .add(k.lanes - 1)
      .div(k.lanes)
      .mul(k.lanes);
    const count = k.variable(k.int(0));
    const flush = (): void => {
      eachField((side) => k.call(addSamples, { ...o, ...side, quadrant, pitch, count: count.get() }));
      count.set(0);
    };
    k.loop(0, samplesX(c.radius), 1, (i) => {
      const x = i.toFloat().mul(stepX);
      writePhases(phasesX, directions, x);
      const chord = c.radius.mul(c.radius).sub(x.mul(x)).max(0);
      const sides = mirrored(ix, i.mul(strideX), nx);
      const columns = images(ix, i.mul(strideX), nx);
      k.loop(0, samplesZ(chord.sqrt()), 1, (p) => {
        const z = p.toFloat().mul(stepZ);
        const root = chord.sub(z.mul(z)).mul(scale);
        const rows = images(iz, p.mul(strideZ), nz);
        for (const [end, share] of mirrored(iz, p.mul(strideZ), nz).entries())
          for (const [s, side] of sides.entries()) {
            const entry = count
              .get()
              .mul(4)
              .add(2 * end + s);
            o.places.set(entry, columns[s].mul(nz).add(rows[end]).mul(node));
            o.taper.set(entry, root.mul(root).mul(side).mul(share));
          }
        k.loop(0, quadrant, k.lanes, (q) => {
          for (const part of [0, 1, 2, 3]) {
            const alongX = phasesX.load(q.add((part >> 1) * QUADRANT));
            const alongZ = phasesZ.load(
              p
                .mul(2 * QUADRANT)
                .add(q)
                .add((part % 2) * QUADRANT),
            );
            o.phases.store(count.get().mul(4).add(part).mul(pitch).add(q), alongX.mul(alongZ));
          }
        });
        count.update((last) => last.add(1));
        k.if(count.get().eq(CHUNK), flush);
      });
    });
    flush();

    eachField(({ parts, stacks }) =>
      k.loop(0, quadrant, 1, (q) =>
        k.loop(0, width, k.lanes, (lane) => {
          const [re, im] = [lane, lane.add(width)].map((at) =>
            [0, 1, 2, 3].map((part) => parts.load(q.mul(4).add(part).mul(node).add(at))),
          );
          const half = angles.div(2);
          const mirrors = [
            [q, 1, 1],
            [half.sub(q).sub(1), -1, 1],
            [half.add(q), -1, -1],
            [angles.sub(q).sub(1), 1, -1],
          ] as const;
          for (const [j, signX, signZ] of mirrors) {
            const even = [re, im].map((part) => part[0].sub(part[3].mul(signX * signZ)));
            const odd = [re, im].map((part) => part[2].mul(signX).add(part[1].mul(signZ)));
            stacks.store(j.mul(node).add(lane), even[0].add(odd[1]));
            stacks.store(j.mul(node).add(lane).add(width), even[1].sub(odd[0]));
          }
        }),
      ),
    );
  },
);
