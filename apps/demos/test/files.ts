import { readFileSync } from "node:fs";
import { bytesSource, readModel, readRecording } from "@ewald/formats";
import { litError } from "@ewald/grid";
import type { Page } from "playwright-core";
import * as assert from "uvu/assert";
import { lookBothWays, press, says, tabTo, testInBrowser } from "./browser.ts";
import { bytesOf, grid, start, truth } from "./small-survey.ts";

/** Through the file chooser, by keyboard. */
async function pick(page: Page, files: Record<string, Buffer>) {
  const opening = page.waitForEvent("filechooser");
  await tabTo(page, page.getByRole("button", { name: "Choose files" }));
  await page.keyboard.press("Enter");
  await (await opening).setFiles(Object.entries(files).map(([name, buffer]) => ({ name, buffer, mimeType: "" })));
}

async function drop(page: Page, name: string, bytes: Uint8Array) {
  const dataTransfer = await page.evaluateHandle(
    ({ name, bytes }) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([Uint8Array.from(bytes)], name));
      return transfer;
    },
    { name, bytes: [...bytes] },
  );
  await page.dispatchEvent("body", "dragenter", { dataTransfer });
  await page.locator(".drop").waitFor();
  await page.dispatchEvent("body", "drop", { dataTransfer });
}

async function saved(page: Page, button: string) {
  const [download] = await Promise.all([page.waitForEvent("download"), press(page, button)]);
  return bytesSource(download.suggestedFilename(), readFileSync(await download.path()));
}

async function enter(page: Page, label: string, text: string) {
  await page.getByLabel(label, { exact: true }).fill(text);
  await page.keyboard.press("Enter");
}

testInBrowser(
  "shots simulated on one model invert another toward it, and both download",
  { view: "files" },
  async (page) => {
    const [simulate, invert] = ["Simulate", "Invert"].map((name) => page.getByRole("form", { name }));
    await press(invert, "Invert");
    assert.match(await invert.getByRole("alert").innerText(), "no data to invert");

    await pick(page, { "true.sgy": bytesOf("true.sgy", truth), "start.rsf": bytesOf("start.rsf", start) });
    await page.getByText("51 × 21 nodes at 25 × 25 m").waitFor();
    await page.getByRole("radio", { name: "true.sgy A model" }).waitFor();
    assert.is(await simulate.getByLabel("Velocity model").locator(":checked").textContent(), "true.sgy");
    for (const [label, value] of Object.entries({ Shots: "6", Receivers: "25", "Record length (s)": "1.2" }))
      await simulate.getByLabel(label, { exact: true }).fill(value);
    await press(simulate, "Simulate");
    await says(simulate, /^Finished/);
    const { recording } = readRecording(await saved(page, "Download the shots"));
    assert.equal([recording.survey.length, recording.survey[0].receivers.length, recording.time.samples], [6, 25, 301]);

    await page.getByRole("slider", { name: "Shot" }).fill("6");
    await page.getByText("Source at 1146 m", { exact: true }).waitFor();

    await press(invert, "Invert");
    await press(invert, "Stop");
    await says(invert, /^Stopped/);
    await enter(page, "Highest frequency (Hz)", "4");
    await says(invert, /^Finished/);
    await lookBothWays(page, "files");
    const { field } = readModel(await saved(page, "Download the model"));
    assert.equal(field.grid, grid);
    const ratio = litError(field, truth) / litError(start, truth);
    assert.ok(ratio < 0.8, `${ratio}`);
  },
);

testInBrowser(
  "bad files are refused in plain words, and reading options mend those that can be",
  { view: "race" },
  async (page) => {
    const alert = (hasText: string | RegExp) => page.getByRole("alert").filter({ hasText }).waitFor();
    const name = "<img src=x onerror=alert(1)>.bin";
    await drop(page, name, new Uint8Array(start.data.buffer));
    await alert("the reading option “Shape”");
    await lookBothWays(page, "reading-options");
    assert.is(await page.locator(".preview h2").innerText(), name);
    assert.is(await page.locator("main img").count(), 0);
    await enter(page, "Shape", "wide");
    await alert("“Shape” is “wide”. Write it like");
    await enter(page, "Shape", "50x21");
    await alert(/50 × 21/);
    await enter(page, "Shape", "51x21");
    await alert("the reading option “Spacing (m)”");
    await enter(page, "Spacing (m)", "25");
    await page.getByText("Velocity (m/s)", { exact: true }).filter({ visible: true }).waitFor();

    await drop(page, "cut.sgy", bytesOf("cut.sgy", start).subarray(0, 5000));
    await alert(/^cut\.sgy: /);
    await drop(page, "empty.rsf", new Uint8Array());
    await alert(/^empty\.rsf: .*empty/);
    await press(page, "Remove from the list");
    await alert(/^cut\.sgy: /);

    await drop(page, "update.rsf", bytesOf("update.rsf", { grid, data: truth.data.map((v, i) => v - start.data[i]) }));
    await page.getByText("It can be looked at, but not used").waitFor();

    await press(page, "Try an example");
    await page.getByRole("radio", { name: "layers.rsf A model" }).waitFor();
    await page.getByLabel("Velocity model").selectOption("layers.rsf");
    await page.getByLabel("Free surface").first().check();
    await enter(page, "Their depth (m)", "0");
    await page.getByRole("form", { name: "Simulate" }).getByRole("alert").filter({ hasText: "free surface" }).waitFor();
  },
);

testInBrowser("a file finds its binary or its geometry among the others", { view: "files" }, async (page) => {
  const header = 'n1=21 d1=25 n2=51 d2=25 data_format="native_float" in="/elsewhere/split.rsf@"\n';
  await pick(page, { "split.rsf": Buffer.from(header) });
  await page.getByRole("alert").filter({ hasText: "split.rsf@" }).waitFor();
  await drop(page, "split.rsf@", new Uint8Array(start.data.buffer));
  await page.getByRole("radio", { name: "split.rsf A model" }).waitFor();

  const rows = [0, 1, 2].map((i) => `100,10,${200 + 50 * i},10\n`).join("");
  await drop(page, "positions.csv", Buffer.from(`sourceX,sourceZ,receiverX,receiverZ\n${rows}`));
  await page.getByRole("radio", { name: "positions.csv A geometry table" }).waitFor();
  await drop(page, "traces.bin", new Uint8Array(truth.data.buffer, 0, 4 * 3 * 40));
  await enter(page, "Shape", "3x40");
  await enter(page, "Sample interval (s)", "0.004");
  await page.getByLabel("Geometry table", { exact: true }).selectOption("positions.csv");
  await page.getByText("Source at 100 m", { exact: true }).waitFor();
});
