import { readFileSync } from "node:fs";
import { join } from "node:path";
import { inspect } from "node:util";
import { isInputError } from "@ewald/grid";
import { hasOpenssl, selfSigned, testIf } from "@ewald/testing";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { redisOptions } from "../src/address.ts";
import { redactUrl } from "../src/index.ts";
import { failure, run, testCluster } from "./rig.ts";

const password = "hunter2/@#";

async function refused(attempt, tag, message) {
  const error = await failure(attempt);
  assert.ok(isInputError(error), error.message);
  assert.is(error.tag, tag);
  assert.match(error.message, message);
  assert.not.match(inspect(error, { showHidden: true, depth: 9 }), "hunter");
}

test("an address is read in full and printed without its secrets, however it is mistyped", () => {
  const url = "rediss://me:hunter%2F2@[::1]:7000/3";
  const tls = { servername: undefined };
  assert.equal(redisOptions(url), { host: "::1", port: 7000, db: 3, username: "me", password: "hunter/2", tls });
  assert.is(redactUrl(url), "rediss://***@[::1]:7000/3");
  assert.is(redactUrl("redis://hunter@host"), "redis://***@host");
  for (const bad of [
    "",
    "me:hunter@host",
    "redis://:hunter",
    "redis://me:1/hunter@host",
    "redis://h?password=hunter",
  ]) {
    assert.is(redactUrl(bad), "(not a Redis URL)");
    assert.throws(
      () => redisOptions(bad),
      (error) => error.tag === "bad-redis-url" && !inspect(error).includes("hunter"),
    );
  }
});

testCluster(
  "a wrong or missing password, no worker, another version and no server are each named, without the password",
  async (rig) => {
    const address = `127.0.0.1:${rig.server.port}`;
    for (const start of [rig.coordinator, rig.worker]) {
      await refused(start({ url: `redis://:hunter3@${address}` }), "redis-password", "refused");
      await refused(start({ url: `redis://${address}` }), "redis-password", "needs a password");
      await refused(start({ url: `${rig.server.url}/99` }), "no-redis", "DB index");
    }
    await refused(rig.coordinator({ waitSeconds: 0.3 }), "no-workers", `redis://***@${address}`);
    const worker = await rig.worker({ version: "0.9" });
    await refused(rig.coordinator({ waitSeconds: 0.3 }), "worker-version", /are version 0\.9.*of version 1\.0/);
    await worker.close();
    await rig.server.stop();
    for (const start of [rig.coordinator, rig.worker]) await refused(start(), "no-redis", "ECONNREFUSED");
    assert.ok(rig.notices.length > 0);
    assert.not.match(rig.notices.join(), "hunter");
  },
  () => ({ password }),
);

testCluster("a worker whose module is broken does not start", async (rig) => {
  assert.match((await failure(rig.worker({ worker: "no-such-module.js" }))).message, "no-such-module.js");
  assert.equal(await rig.client().keys("*workers"), []);
});

const title = "TLS works with a certificate that is trusted, and only then";
if (!hasOpenssl()) testIf(false, "openssl", title, () => {});
else
  testCluster(
    title,
    async (rig) => {
      await refused(rig.coordinator(), "no-redis", "self-signed");
      await refused(rig.coordinator({ url: rig.server.url.replace("rediss", "redis") }), "no-redis", "rediss://");
      const tls = { ca: readFileSync(join(rig.folder, "cert.pem")) };
      await rig.worker({ tls });
      assert.equal(...(await run(await rig.coordinator({ tls }), 3)));
    },
    (folder) => ({ password, tls: selfSigned(folder) }),
  );

test.run();
