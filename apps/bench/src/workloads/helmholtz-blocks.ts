import { loadBackend } from "@ewald/kernel";
import type { Settings } from "../workload.ts";
import helmholtz from "./helmholtz.ts";

/** H1 with the wavefields of a few shots held at a time, which is all that a gradient needs: 24, or 16 with AVX-512. */
export default async function helmholtzBlocks(settings: Settings): Promise<Record<string, number>> {
  const { lanes } = await loadBackend(settings.backend);
  return { "H1.blocks": (await helmholtz(settings, lanes * Math.floor(24 / lanes))).H1 };
}
