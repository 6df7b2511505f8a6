// Runs the default plan on surveys whose true model is known: `npm run recovery -- FOLDER [CASE...]`.
import { inlineExecutor } from "@ewald/executor";
import { type EarthModel, litError, resampleModel } from "@ewald/grid";
import { assessFit, invert, planInversion } from "@ewald/inversion";
import { recoveryCases } from "./recovery-cases.ts";

const [folder, ...names] = process.argv.slice(2);
const executor = inlineExecutor();
const cases = recoveryCases(folder, executor);
if (!folder || names.some((name) => !Object.hasOwn(cases, name))) {
  console.error(`Give the folder of the reference data, and any of: ${Object.keys(cases).join(", ")}.`);
  process.exit(2);
}

console.log(
  "| Case | Error of the start | Error of the result | Ratio | Traces out of step |\n| --- | --- | --- | --- | --- |",
);
for (const name of names.length > 0 ? names : Object.keys(cases)) {
  const { truth, ...planning } = await cases[name]();
  const { plan, start } = await planInversion({ ...planning, executor });
  const setting = { executor, data: planning.data, start };
  let model = start;
  for await (const step of invert({ ...setting, plan })) if (step.type === "stage") model = step.model();
  const { skipped, cycleSkipped } = await assessFit({ ...setting, model });

  const field = ({ grid, velocity }: EarthModel) => ({ grid, data: velocity });
  const [before, after] = [start, model].map((found) =>
    litError(field(resampleModel(found, truth.grid)), field(truth)),
  );
  const verdict = `${(100 * skipped).toFixed(1)}%${cycleSkipped ? ", warning" : ""}`;
  console.log(
    `| \`${name}\` | ${before.toFixed(0)} m/s | ${after.toFixed(0)} m/s | ${(after / before).toFixed(2)} | ${verdict} |`,
  );
}
