import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { seededRandom, testIf, testSlow } from "@ewald/testing";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { readProgress } from "../../../packages/job/src/run/keep-progress.ts";
import { ewald, iterations, refused, start } from "./command.ts";
import { contents, INPUTS, LONG_PLAN, results, surveyFolder, uninterrupted } from "./survey.ts";

const longJob = (more = {}) => surveyFolder({ "job.yaml": INPUTS + LONG_PLAN, ...more });
const RUN = "invert job.yaml --out run --json";
const posix = (title: string, body: () => void | Promise<void>) =>
  testIf(process.platform !== "win32", "signals", title, body);

async function assertFinishes(folder: string) {
  const events = (await ewald(folder, RUN)).events();
  assert.equal(results(folder, "run"), await uninterrupted());
  assert.equal(Object.keys(contents(join(folder, "run"), /(^|\/)\./)), [], "no lock or draft is left");
  return events;
}

test("one worker and two give the same bytes", async () => {
  const folder = longJob();
  await Promise.all([ewald(folder, `${RUN} --workers 1`), uninterrupted()]);
  assert.equal(results(folder, "run"), await uninterrupted());
  assert.is(Object.keys(results(folder, "run")).length, 9);
});

testSlow("twenty kills at random moments, each resumed, give the bytes of the uninterrupted run", async () => {
  const signed = seededRandom(20);
  const random = (most: number) => Math.floor((most * (1 + signed())) / 2);
  let folder = longJob();
  let startUp = 0;
  const reached = new Set();
  for (let kills = 0; kills < 20; ) {
    const began = performance.now();
    const run = start(folder, `${RUN} --checkpoint-every 0 --workers ${1 + random(2)}`);
    // One kill in four comes while the command is starting; the others, some way into an iteration or a write.
    if (kills % 4 === 1) await setTimeout(random(startUp));
    else {
      await run.prints(/"type":"(estimate|done)"/);
      startUp = performance.now() - began;
      await Promise.race([run.prints(iterations(1 + random(4))).catch(() => {}), run.ended]);
      await setTimeout(random(10));
    }
    run.child.kill("SIGKILL");
    const { status, stderr } = await run.ended;
    assert.ok(status === null || status === 0, stderr);
    reached.add(readProgress(join(folder, "run"))?.history.length);
    if (status === null) kills++;
    if (!existsSync(join(folder, "run/report.html"))) continue;
    await assertFinishes(folder);
    folder = longJob();
  }
  await assertFinishes(folder);
  assert.ok(reached.size >= 10, "the kills came at many points of the run");
});

testSlow(
  "Ctrl-C, SIGTERM and SIGHUP save the last iteration and free the folder, which a second run could not have",
  async () => {
    const folder = longJob();
    for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"] as const) {
      const run = start(folder, `${RUN} --checkpoint-every 1000`);
      await run.prints(iterations(3));
      if (signal === "SIGINT") {
        run.child.kill("SIGSTOP");
        await refused(folder, RUN, `in use by process ${run.child.pid}`);
      }
      run.child.kill(signal);
      run.child.kill("SIGCONT");
      const ended = await run.ended;
      assert.is(ended.signal, signal);
      assert.match(ended.stdout, "Run the same command again to resume");
      const last = JSON.parse(ended.stdout.match(/.*"misfit".*/g).at(-1));
      assert.is(readProgress(join(folder, "run")).history.at(-1).misfit, last.misfit);
      assert.not.ok(readdirSync(join(folder, "run")).some((name) => name.startsWith(".lock")));
    }
    assert.ok((await assertFinishes(folder)).some(({ type }) => type === "resume"));
  },
  posix,
);

posix("under nohup a run goes on after SIGHUP", async () => {
  const folder = surveyFolder();
  const run = start(folder, `${RUN} --workers 1`, {
    through: ["bash", "-c", 'nohup "$@" & echo "pid $!"; wait $!', "bash"],
  });
  let printed = "";
  run.child.stdout.on("data", (text) => {
    printed += text;
  });
  await run.prints(/"type":"estimate"/);
  process.kill(Number(/pid (\d+)/.exec(printed)[1]), "SIGHUP");
  assert.is((await run.ended).status, 0);
});

const CONTAINER = ["unshare", "--pid", "--kill-child", "--mount-proc"];

testSlow(
  "as the first process of a container, a run keeps others out, and on SIGTERM saves and exits",
  async () => {
    const folder = longJob();
    const run = start(folder, `${RUN} --checkpoint-every 1000`, { through: CONTAINER });
    await run.prints(iterations(2));
    const { pid } = run.child;
    const first = Number(readFileSync(`/proc/${pid}/task/${pid}/children`, "utf8"));
    process.kill(first, "SIGSTOP");
    assert.match((await start(folder, RUN, { through: CONTAINER }).ended).stderr, "in use by process 1");
    for (const signal of ["SIGTERM", "SIGCONT"]) process.kill(first, signal);
    assert.is((await run.ended).status, 143);
    assert.ok((await assertFinishes(folder)).some(({ type }) => type === "resume"));
  },
  (title, body) =>
    testIf(spawnSync(CONTAINER[0], [...CONTAINER.slice(1), "true"]).status === 0, "process namespaces", title, body),
);

testSlow(
  "a disk that fills leaves the last checkpoint whole, and the rerun equals an uninterrupted run",
  async () => {
    const folder = longJob();
    await uninterrupted();
    // In blocks of 512 bytes: room for the first checkpoints, and not for those with the optimiser's memory.
    const through = ["sh", "-c", 'ulimit -f 32 && exec "$@"', "sh"];
    const { status, stderr } = await start(folder, `${RUN} --checkpoint-every 0`, { through }).ended;
    assert.is(status, 1);
    assert.match(stderr, /error: Cannot write run.checkpoint\.bin: the disk is full.*\n$/);
    assert.ok(readProgress(join(folder, "run")).history.length > 0);
    await assertFinishes(folder);
  },
  posix,
);

testSlow("a thread that dies is replaced; threads that keep dying end the run with its work saved", async () => {
  // A thread reports the end of a task by a message, or in a burst by an atomic exchange.
  const dying = `const { existsSync, writeFileSync } = require("node:fs");
    const { parentPort } = require("node:worker_threads");
    let replies = 0;
    const mortal = (reply) => (...parts) => {
      if (existsSync("died") ? process.env.ALWAYS : ++replies > 30) { writeFileSync("died", ""); process.exit(3); }
      return reply(...parts);
    };
    if (parentPort) {
      parentPort.postMessage = mortal(parentPort.postMessage.bind(parentPort));
      Atomics.exchange = mortal(Atomics.exchange);
    }`;
  const [once, always] = [longJob({ "dying.cjs": dying }), longJob({ "dying.cjs": dying })];
  const env = { NODE_OPTIONS: "--require ./dying.cjs" };
  const [, failed] = await Promise.all([
    ewald(once, `${RUN} --workers 2`, { env }),
    start(always, `${RUN} --workers 2`, { env: { ...env, ALWAYS: "1" } }).ended,
  ]);
  assert.ok(existsSync(join(once, "died")));
  assert.equal(results(once, "run"), await uninterrupted());
  assert.is(failed.status, 1);
  assert.match(failed.stdout, '"tag":"worker-died"');
  assert.ok(readProgress(join(always, "run")).history.length > 0);
});

test.run();
