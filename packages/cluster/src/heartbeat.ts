/** Runs `work` every so many milliseconds, but never twice at once: during an outage its commands would pile up. */
export function heartbeat(milliseconds: number, work: () => Promise<unknown>): NodeJS.Timeout {
  let running = false;
  return setInterval(async () => {
    if (running) return;
    running = true;
    await work();
    running = false;
  }, milliseconds);
}
