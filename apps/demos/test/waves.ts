import type { Page } from "playwright-core";
import * as assert from "uvu/assert";
import { look, lookBothWays, narrow, press, says, tabTo, testInBrowser } from "./browser.ts";

/** Where a point in metres is on the screen. */
async function onScreen(page: Page, x: number, z: number) {
  const box = await page.locator(".layer:visible").boundingBox();
  if (!box) throw new Error("There is no section.");
  return [box.x + (box.width * (x + 6.25)) / 4012.5, box.y + (box.height * (z + 6.25)) / 2412.5] as const;
}

const numbersIn = (text: string | null) => text?.match(/\d+(\.\d+)?/g)?.map(Number) ?? [];

async function sourceAt(page: Page) {
  return numbersIn(await page.getByRole("button", { name: /^Source/ }).getAttribute("aria-label"));
}

testInBrowser("a click fires a wave that spreads at the model's speed", { view: "waves" }, async (page) => {
  await page.getByLabel("Model", { exact: true }).selectOption("reflector");
  await page.locator(".layer").waitFor();
  await press(page, "Pause");
  await page.mouse.click(...(await onScreen(page, 1000, 500)));
  const [x, z] = await sourceAt(page);
  assert.ok(Math.hypot(x - 1000, z - 500) < 10, `${x}, ${z}`);

  // The time and the picture are read in one turn, so that they belong together.
  const frame = await page.waitForFunction(
    ([source]) => {
      const time = Number.parseFloat(document.querySelector("[role=status]")?.textContent ?? "");
      if (!(time > 0.6 && time < 1.4)) return undefined;
      const canvas = document.querySelector("canvas.wave") as HTMLCanvasElement;
      const row = canvas.getContext("2d")?.getImageData(0, 40, canvas.width, 1).data ?? [];
      const redness = Array.from({ length: canvas.width }, (_, i) => row[4 * i] - row[4 * i + 2]);
      const right = redness.slice(source / 12.5);
      return { time, distance: 12.5 * right.indexOf(Math.max(...right)) };
    },
    [x],
  );
  const { time = 0, distance = 0 } = (await frame.jsonValue()) ?? {};
  const travelled = 1800 * (time - 1.5 / 9);
  assert.ok(Math.abs(distance - travelled) < 70, `${distance} m, not ${travelled} m`);

  await press(page, "Pause");
  const paused = await says(page, /after the shot|record ends/);
  await page.mouse.move(...(await onScreen(page, 1500, 1000)));
  const dip = /right, (\d+)° below/.exec(await says(page, /At 1(49|50)\d m, (99|100)\d m deep \(1800 m\/s\)/));
  assert.ok(Math.abs(Number(dip?.[1]) - 45) <= 3, `${dip}`);
  assert.is(await says(page, /after the shot|record ends/), paused);
  await page.getByText("Vertical slowness (s/km)", { exact: true }).waitFor();
  await lookBothWays(page, "waves");
});

testInBrowser(
  "the keyboard alone moves the source and the probe, and changes the view",
  { view: "waves" },
  async (page) => {
    await says(page, /At 2200 m, 550 m deep/);
    await tabTo(page, page.getByRole("button", { name: /^Source/ }));
    for (const key of ["ArrowRight", "Shift+ArrowDown"]) await page.keyboard.press(key);
    assert.equal(await sourceAt(page), [1350, 500]);
    await page.keyboard.press("Tab");
    for (const key of [...Array(6).fill("Shift+ArrowLeft"), ...Array(3).fill("Shift+ArrowUp")])
      await page.keyboard.press(key);
    await says(page, /At 700 m, 25 m deep.* to the left, \d+° above/);

    await tabTo(page, page.getByRole("link", { name: "Race" }));
    await page.keyboard.press("Enter");
    await page.getByRole("heading", { name: "Conventional" }).waitFor();
    assert.is(await page.title(), "Race · Ewald");
    assert.is(await page.locator("[aria-current=page]").innerText(), "Race");
  },
);

const calmPhone = { view: "waves", ...narrow, reducedMotion: "reduce" } as const;

testInBrowser("on a phone that asks for less motion, nothing moves until a tap", calmPhone, async (page) => {
  await says(page, /strongest wave/);
  assert.is(await page.getByText("after the shot").count(), 0);
  await page.locator(".layer").scrollIntoViewIfNeeded();
  await page.touchscreen.tap(...(await onScreen(page, 3300, 1900)));
  const [x, z] = await sourceAt(page);
  assert.ok(Math.hypot(x - 3300, z - 1900) < 40, `${x}, ${z}`);
  await says(page, /after the shot/);
  await look(page, "phone");
});
