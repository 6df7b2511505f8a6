import { existsSync, mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";
import { testIf } from "@ewald/testing";
import { type Browser, type BrowserContextOptions, chromium, type Locator, type Page } from "playwright-core";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { build, type PreviewServer, preview } from "vite";

const executablePath =
  process.env.EWALD_CHROMIUM ??
  ["chromium", "chromium-browser", "google-chrome"]
    .flatMap((name) => (process.env.PATH ?? "").split(delimiter).map((folder) => join(folder, name)))
    .find(existsSync);

/** Long enough for a machine that runs all the other tests at once. */
const PATIENCE = 300_000;

export const scratch = mkdtempSync(join(tmpdir(), "ewald-demos-"));
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));

export const narrow = { viewport: { width: 360, height: 740 }, hasTouch: true, isMobile: true };

let site: Promise<{ browser: Browser; server: PreviewServer }> | undefined;

async function openSite() {
  const root = fileURLToPath(new URL("..", import.meta.url));
  const outDir = join(scratch, "site");
  await build({ root, logLevel: "warn", build: { outDir, emptyOutDir: true } });
  // Under a folder, as a static host would serve it.
  const server = await preview({ root, base: "/demos/", build: { outDir }, preview: { port: 0 } });
  return { server, browser: await chromium.launch({ executablePath }) };
}

/** Call it once in the test file. */
export function run() {
  test.after(async () => {
    const opened = await site;
    await Promise.all([opened?.browser.close(), opened?.server.close()]);
  });
  test.run();
}

/** Runs `body` on the built page. The page must log no error or warning, and ask nothing of any other place. */
export function testInBrowser(
  title: string,
  { view, ...options }: BrowserContextOptions & { view?: string },
  body: (page: Page) => Promise<void>,
) {
  testIf(!!executablePath, "Chromium (on PATH, or EWALD_CHROMIUM)", title, async () => {
    site ??= openSite();
    const { browser, server } = await site;
    const [address] = server.resolvedUrls?.local ?? [];
    const context = await browser.newContext({ viewport: { width: 1280, height: 900 }, ...options });
    context.setDefaultTimeout(PATIENCE);
    const page = await context.newPage();
    const faults: string[] = [];
    page.on("console", (line) => ["error", "warning"].includes(line.type()) && faults.push(line.text()));
    const crashed = new Promise((_, reject) => page.on("pageerror", reject));
    page.on("request", (request) => {
      const url = request.url();
      if (/^https?:/.test(url) && !url.startsWith(address)) faults.push(`A request for ${url}`);
    });
    try {
      const opened = view ? page.goto(`${address}#${view}`) : Promise.resolve();
      await Promise.race([opened.then(() => body(page)), crashed]);
      assert.equal(faults, []);
    } finally {
      await context.close();
    }
  });
}

/** Waits until a status line in `place` says this, and returns it. An error that is shown instead fails at once. */
export async function says(place: Page | Locator, pattern: RegExp) {
  const line = place.getByRole("status").filter({ hasText: pattern }).or(place.getByRole("alert")).first();
  const text = await line.innerText();
  assert.match(text, pattern);
  return text;
}

export const press = (place: Page | Locator, name: string) => place.getByRole("button", { name, exact: true }).click();

/** Presses Tab until the focus is on the target. */
export async function tabTo(page: Page, target: Locator) {
  for (let presses = 0; presses < 40; presses++) {
    await page.keyboard.press("Tab");
    if (await target.evaluate((element) => element === document.activeElement)) return;
  }
  assert.unreachable(`Tab never reached ${target}`);
}

/** Checks that nothing spills sideways, and keeps a picture if EWALD_SCREENSHOTS names a folder. */
export async function look(page: Page, name: string) {
  const width = page.viewportSize()?.width ?? 0;
  const needed = await page.evaluate(() => document.documentElement.scrollWidth);
  assert.ok(needed <= width, `${name} needs ${needed} pixels of ${width}`);
  const folder = process.env.EWALD_SCREENSHOTS;
  if (!folder) return;
  mkdirSync(folder, { recursive: true });
  await page.waitForTimeout(600);
  await page.screenshot({ path: join(folder, `${name}-${width}.png`), fullPage: true });
}

/** The same, wide and then narrow. */
export async function lookBothWays(page: Page, name: string) {
  const wide = page.viewportSize() ?? narrow.viewport;
  await look(page, name);
  await page.setViewportSize(narrow.viewport);
  await page.waitForFunction(() => document.documentElement.scrollWidth <= innerWidth, null, { timeout: 20_000 });
  await look(page, name);
  await page.setViewportSize(wide);
}
