/** Runs `work` on request, one run at a time. However many requests come during a run, one more run follows it. */
export function latest(work: () => Promise<void>, fail: (error: unknown) => void): () => void {
  let [running, wanted] = [false, false];
  return async () => {
    wanted = true;
    if (running) return;
    running = true;
    while (wanted) {
      wanted = false;
      await work().catch(fail);
    }
    running = false;
  };
}
