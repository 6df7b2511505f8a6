import type { Locator } from "playwright-core";
import * as assert from "uvu/assert";
import { lookBothWays, press, says, tabTo, testInBrowser } from "./browser.ts";

const scoreOf = async (lane: Locator) => Number.parseFloat(await lane.locator(".score strong").innerText());

const FAR_ENOUGH = /^(Iteration ([5-9]\d|\d{3})|Finished)/;

testInBrowser(
  "the race pauses, restarts, and leaves the conventional inversion behind",
  { view: "race" },
  async (page) => {
    const lanes = await page.locator(".lane").all();
    await tabTo(page, page.getByRole("button", { name: "Start", exact: true }));
    await page.keyboard.press("Enter");
    for (const lane of lanes) await says(lane, FAR_ENOUGH);
    await page.keyboard.press("Space");
    const lines = () => page.getByRole("status").allInnerTexts();
    const paused = await lines();

    const [conventional, byAngle] = await Promise.all(lanes.map(scoreOf));
    assert.ok(byAngle < 60 && byAngle < 0.7 * conventional, `${byAngle}% and ${conventional}%`);
    for (const lane of lanes) await lane.locator("path.series[d*=L]").waitFor({ state: "attached" });
    await lookBothWays(page, "race");
    assert.equal(await lines(), paused);

    await press(page, "Restart");
    assert.equal(await Promise.all(lanes.map(scoreOf)), [100, 100]);
    await says(lanes[0], /^Iteration/);
    await page.getByLabel("Starting model").selectOption("good");
    assert.equal(await lines(), ["Press Start.", "Press Start."]);
  },
);

testInBrowser(
  "the angle bands leave less false density than a simultaneous inversion",
  { view: "density" },
  async (page) => {
    const lanes = await page.locator(".lane").all();
    await press(page, "Start");
    await press(page, "Pause");
    await press(page, "Resume");
    for (const lane of lanes) await says(lane, /^Finished/);
    const [simultaneous, byAngle] = await Promise.all(lanes.map(scoreOf));
    await lookBothWays(page, "density");
    assert.ok(byAngle < simultaneous / 2, `${byAngle}% against ${simultaneous}%`);
    await page.getByText("Density change (kg/m³)", { exact: true }).first().waitFor();
  },
);
