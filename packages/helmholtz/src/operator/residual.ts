import { defineKernel, type Int } from "@ewald/kernel";
import { accumulator, plusProduct, Split } from "../complex.ts";
import { LINK_ROWS, storedLink } from "./links.ts";

/** Adds A·u to a block of right-hand sides f. The equation is A·u = −f, so this leaves the residual. */
export const addProduct = defineKernel(
  "addProduct",
  { links: "floats", pitch: "int", nx: "int", nz: "int", width: "int", fields: "floats", sides: "floats" },
  (k, { links, pitch, nx, nz, width, fields, sides }) => {
    const [entries, u, f] = [new Split(links, pitch), new Split(fields, width), new Split(sides, width)];
    const rowOf = (x: Int, z: Int): Int => x.mul(nz).add(z).mul(width.mul(2));
    k.loop(0, nx, 1, (x) =>
      k.loop(0, nz, 1, (z) =>
        k.loop(0, width, k.lanes, (lane) => {
          const total = accumulator(k, f.load(rowOf(x, z).add(lane)));
          for (const dx of [-1, 0, 1])
            for (const dz of [-1, 0, 1]) {
              const [i, j, stored] = [x.add(dx), z.add(dz), storedLink(0, 0, dx, dz)];
              const row = x
                .add(stored.x + 1)
                .mul(LINK_ROWS)
                .add(2 * stored.link);
              k.if(i.ge(0).and(i.lt(nx)).and(j.ge(0)).and(j.lt(nz)), () => {
                const entry = entries.broadcast(row.mul(pitch).add(z.add(stored.z + 1)));
                total.set(plusProduct(total.get(), entry, u.load(rowOf(i, j).add(lane))));
              });
            }
          f.store(rowOf(x, z).add(lane), total.get());
        }),
      ),
    );
  },
);
