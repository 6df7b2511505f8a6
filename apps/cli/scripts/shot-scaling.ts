// Times whole runs on a survey and on one with ten times the shots: `npm run shot-scaling -- [SHOTS]`.
import { folderWith } from "../test/command.ts";
import { stages, writeLine } from "./line.ts";
import { measure, printHeading, printRow } from "./measure.ts";

const shots = Number(process.argv[2] ?? 48);
const folder = folderWith();
const jobs = [await writeLine(folder, shots), await writeLine(folder, 10 * shots)];

printHeading("Three iterations", `${shots} shots`, `${10 * shots} shots`, "Time", "CPU time", "Memory");
for (const [name, stage] of Object.entries(stages)) {
  const plan = [{ ...stage, iterations: 3 }];
  const [few, many] = [await measure({ ...jobs[0], plan }), await measure({ ...jobs[1], plan })];
  const ratios = (["seconds", "cpuSeconds", "bytes"] as const).map((key) => `× ${(many[key] / few[key]).toFixed(1)}`);
  printRow(
    name,
    ...[few, many].map(({ seconds, bytes }) => `${seconds.toFixed(1)} s, ${(bytes / 1e6).toFixed(0)} MB`),
    ...ratios,
  );
}
