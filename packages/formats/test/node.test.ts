import { spawnSync } from "node:child_process";
import * as fs from "node:fs";
import { join } from "node:path";
import { testIf } from "@ewald/testing";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { encodeRecording, readModel, readRecording } from "../src/index.ts";
import { openFile, writeAtomic, writeAtomicStream } from "../src/node.ts";
import { contentsOf, floats, recording, recordingOf, refuses, scratchFolder, segy } from "./fixtures.ts";

test("a recording is written into a new folder and read back", () => {
  const path = join(scratchFolder(), "new", "shots.sgy");
  const long = recordingOf(recording.survey, { samples: 30000, dt: 0.002, start: 0 });
  writeAtomic(path, encodeRecording(path, long));
  assert.is(JSON.stringify(contentsOf(readRecording(openFile(path)).recording)), JSON.stringify(contentsOf(long)));
});

test("an RSF header finds its binary beside it", () => {
  const folder = scratchFolder();
  writeAtomic(join(folder, "v.rsf"), 'n1=2 d1=5 n2=1 data_format=native_float in="/moved/away/v.rsf@"');
  writeAtomic(join(folder, "v.rsf@"), floats([1500, 1600]));
  assert.equal([...readModel(openFile(join(folder, "v.rsf"))).field.data], [1500, 1600]);
});

testIf(fs.existsSync("/proc/self/fd"), "Linux", "a survey of many files holds no descriptor", () => {
  const folder = scratchFolder();
  const paths = Array.from({ length: 200 }, (_, i) => join(folder, `${i}.sgy`));
  for (const [i, path] of paths.entries()) fs.writeFileSync(path, segy([{ 73: i + 1, 81: 500, data: [i, -1] }]));
  const before = fs.readdirSync("/proc/self/fd").length;
  assert.equal(contentsOf(readRecording(paths.map(openFile)).recording).data[199], [199, -1]);
  assert.is(fs.readdirSync("/proc/self/fd").length, before);
});

test("a missing file, a folder and a file that changes in use are refused", () => {
  const folder = scratchFolder();
  const path = join(folder, "a.sgy");
  refuses(() => openFile(path), "cannot-read", /a.sgy: there is no such file/);
  refuses(() => openFile(folder), "cannot-read", /folder/);
  refuses(() => writeAtomic(folder, "x"), "cannot-write", /folder/);
  writeAtomic(path, "one");
  refuses(() => writeAtomic(join(path, "b"), "x"), "cannot-write", /not a folder/);
  const source = openFile(path);
  writeAtomic(path, "longer");
  refuses(() => source.read(0, 3), "file-changed");
});

test("a write that fails leaves the old file and nothing else", async () => {
  const folder = scratchFolder();
  const path = join(folder, "a.txt");
  async function* stream(chunks) {
    yield* chunks;
  }
  function* failing() {
    yield "new";
    throw new Error("stopped");
  }
  await writeAtomicStream(path, stream(["o", "ld"]));
  assert.throws(() => writeAtomic(path, failing()), /stopped/);
  assert.is(await writeAtomicStream(path, stream(failing())).catch((error) => error.message), "stopped");
  assert.equal([fs.readdirSync(folder), fs.readFileSync(path, "utf8")], [["a.txt"], "old"]);
});

testIf(
  process.platform !== "win32",
  "a POSIX shell",
  "a full disk and a kill leave the old file, and the next write tidies up",
  () => {
    const folder = scratchFolder();
    const path = join(folder, "a.txt");
    writeAtomic(path, "old");
    const script = `import { writeAtomic } from "${new URL("../src/node.ts", import.meta.url)}";
    process.on("SIGXFSZ", () => {});
    try { writeAtomic(process.argv[1], new Uint8Array(2 ** 23)); } catch (error) { console.log(error.message); }
    writeAtomic(process.argv[1], (function* () { yield "new"; process.kill(process.pid, "SIGKILL"); })());`;
    const node = [process.execPath, "--import", "tsx", "--input-type=module", "-e", script, path];
    const { stdout } = spawnSync("sh", ["-c", 'ulimit -f 4096; exec "$@"', "sh", ...node], { encoding: "utf8" });
    assert.match(stdout, /a.txt: the disk is full/);
    assert.equal([fs.readdirSync(folder).length, fs.readFileSync(path, "utf8")], [2, "old"]);
    writeAtomic(path, "new");
    assert.equal(fs.readdirSync(folder), ["a.txt"]);
  },
);

test.run();
