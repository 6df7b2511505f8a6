import type { Pixels } from "@ewald/figures";
import { button } from "../ui/controls.ts";
import { createGate, delay } from "../ui/gate.ts";
import { h } from "../ui/h.ts";
import { latest } from "../ui/latest.ts";
import { createStatus } from "../ui/status.ts";
import type { Engine } from "../workers/engine.ts";
import { DURATION, type Scene } from "./scene.ts";

/** Milliseconds on the screen for each second of the wave. */
const SLOW_MOTION = 2200;

export function paint(canvas: HTMLCanvasElement, { data, width, height }: Pixels): void {
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  canvas.getContext("2d")?.putImageData(new ImageData(data, width, height), 0, 0);
}

export interface Player {
  readonly canvas: HTMLCanvasElement;
  readonly buttons: readonly HTMLElement[];
  readonly status: HTMLElement;
  /** Drops the shot under way and plays the current scene. */
  fire(): void;
}

export function createPlayer(engine: Engine, scene: () => Scene): Player {
  const [canvas, status, gate] = [h("canvas", { className: "wave" }), createStatus(), createGate()];
  const pause = button("Pause", () => setPlaying(!gate.isOpen));
  let fired = 0;

  function setPlaying(playing: boolean): void {
    gate.set(playing);
    pause.textContent = playing ? "Pause" : "Resume";
  }

  const play = latest(async () => {
    const shot = fired;
    let [shownAt, before] = [performance.now(), 0];
    for await (const { time, pixels } of engine.stream("travel", scene())) {
      await delay(shownAt + SLOW_MOTION * (time - before) - performance.now());
      await gate.passed();
      if (shot !== fired) return;
      [shownAt, before] = [performance.now(), time];
      paint(canvas, pixels);
      status.say(`${time.toFixed(2)} s after the shot`, time / DURATION);
    }
    status.say(`The record ends at ${before.toFixed(1)} s. Click in the section for another shot.`, 1);
  }, status.fail);

  function fire(): void {
    fired++;
    setPlaying(true);
    play();
  }

  return { canvas, buttons: [button("Fire", fire, "primary"), pause], status: status.element, fire };
}
