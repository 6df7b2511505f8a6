import { appendFileSync, cpSync, existsSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { hasOpenssl, selfSigned, startRedis, testIf, testSlow, testWithRedis } from "@ewald/testing";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { command, folderWith, iterations, type Options, refused, start } from "./command.ts";
import { contents, INPUTS, LONG_PLAN, results, surveyFolder, textIn, uninterrupted } from "./survey.ts";

const PASSWORD = "open@sesame";
const BEAT = "--heartbeat 0.2";
const RUN = `invert job.yaml --out run --json --checkpoint-every 0 ${BEAT}`;

const jobFolder = () => surveyFolder({ "job.yaml": INPUTS + LONG_PLAN });

/** A server with a password, and a way to start processes on it. All end with `body`, and none may have shown the password. */
async function withCluster(body: (cluster) => Promise<void>, tls?: ReturnType<typeof selfSigned>) {
  const redis = await startRedis({ password: PASSWORD, tls });
  const started: ReturnType<typeof start>[] = [];
  const launch = (folder: string, args: string, options: Options = {}) => {
    started.push(start(folder, args, { ...options, env: { EWALD_REDIS_URL: redis.url, ...options.env } }));
    return started.at(-1);
  };
  // A worker's folder is empty: it shares no files with the run.
  const worker = async (options?: Options) => {
    const process = launch(folderWith(), `worker --workers 1 ${BEAT}`, options);
    await process.prints(/is serving rediss?:\/\/\*\*\*@127/);
    return process;
  };
  try {
    await body({ redis, launch, worker });
  } finally {
    for (const { child } of started) child.kill("SIGKILL");
    await redis.stop();
  }
  for (const { ended } of started) assert.not.match(JSON.stringify(await ended), "sesame");
}

testSlow(
  "two worker processes give the bytes of the local run, and the password reaches no file",
  () =>
    withCluster(async ({ redis, launch, worker }) => {
      const folder = jobFolder();
      const [first] = await Promise.all([worker(), worker(), uninterrupted()]);
      const { status, stdout, stderr } = await launch(folder, `${RUN} --redis ${redis.url}`, {
        env: { EWALD_REDIS_URL: undefined },
      }).ended;
      assert.is(status, 0, stderr);
      assert.match(stdout, /"type":"estimate".*"workers":2[\s\S]*"type":"cluster".*"count":\d\d/);
      assert.equal(results(folder, "run"), await uninterrupted());
      for (const name of Object.keys(contents(join(folder, "run"))))
        assert.not.match(textIn(folder, `run/${name}`), /sesame|redis:/);
      first.child.kill("SIGTERM");
      assert.is((await first.ended).signal, "SIGTERM");
    }),
  testWithRedis,
);

testSlow(
  "a worker killed in mid-task, a late worker, a Redis restart and a killed coordinator end in those bytes",
  () =>
    withCluster(async ({ redis, launch, worker }) => {
      // This worker's process is killed just as its thread has the twentieth result, which so is never delivered.
      const folder = surveyFolder({
        "job.yaml": INPUTS + LONG_PLAN,
        "doomed.cjs": `const { parentPort } = require("node:worker_threads");
        let replies = 0;
        const post = parentPort?.postMessage.bind(parentPort);
        if (parentPort) parentPort.postMessage = (...message) => ++replies < 20 ? post(...message) : process.kill(process.pid, "SIGKILL");`,
      });
      const doomed = await worker({ env: { NODE_OPTIONS: `--require ${JSON.stringify(join(folder, "doomed.cjs"))}` } });
      const run = launch(folder, RUN);
      assert.is((await doomed.ended).signal, "SIGKILL");
      await worker();
      await run.prints(iterations(9));
      await redis.restart();
      await run.prints(iterations(20));
      run.child.kill("SIGKILL");
      await run.ended;
      assert.not.ok(existsSync(join(folder, "run/report.html")));
      const { status, stdout, stderr } = await launch(folder, RUN).ended;
      assert.is(status, 0, stderr);
      assert.match(stdout, '"type":"resume"');
      assert.equal(results(folder, "run"), await uninterrupted());
    }),
  testWithRedis,
);

testSlow(
  "no worker, a worker of another build, a wrong password and no server each give a clear message",
  () =>
    withCluster(async ({ redis, worker }) => {
      const folder = jobFolder();
      const run = (url: string) => `plan job.yaml --wait 0.5 ${BEAT} --redis ${url}`;
      const said = await Promise.all([
        refused(folder, run(redis.url), /No worker is connected to Redis at redis:\/\/\*\*\*@127/),
        refused(folder, run(redis.url.replace("open", "shut")), "password"),
        refused(folder, `invert job.yaml --reddis=${redis.url}`, "unknown option"),
        refused(folder, `invert --data shots.sgy ${redis.url}`, "no such file"),
      ]);

      const other = folderWith({ "package.json": '{ "type": "module" }' });
      cpSync(dirname(command), join(other, "dist"), { recursive: true });
      symlinkSync(new URL("../node_modules", import.meta.url), join(other, "node_modules"), "junction");
      appendFileSync(join(other, "dist/thread.js"), "// Another build.\n");
      await worker({ command: join(other, "dist/ewald.js") });
      said.push(await refused(folder, run(redis.url), /workers at .* are version .+\. Start one of version /));

      await redis.stop();
      const absent = [run(redis.url), `worker --redis ${redis.url}`];
      said.push(...(await Promise.all(absent.map((args) => refused(folder, args, `127.0.0.1:${redis.port}`)))));
      assert.not.match(said.join(), "sesame");
    }),
  testWithRedis,
);

const overTls = "a run over TLS gives those bytes too, once its certificate is trusted";
if (!hasOpenssl()) testIf(false, "openssl", overTls, () => {});
else
  testWithRedis(overTls, () => {
    const tls = selfSigned(folderWith());
    return withCluster(async ({ launch, worker }) => {
      const [folder, trusting] = [jobFolder(), { env: { NODE_EXTRA_CA_CERTS: tls.cert } }];
      const [untrusting] = await Promise.all([launch(folder, RUN).ended, worker(trusting)]);
      assert.is.not(untrusting.status, 0);
      assert.match(untrusting.stdout + untrusting.stderr, "self-signed");
      const { status, stderr } = await launch(folder, RUN, trusting).ended;
      assert.is(status, 0, stderr);
      assert.equal(results(folder, "run"), await uninterrupted());
    }, tls);
  });

test.run();
