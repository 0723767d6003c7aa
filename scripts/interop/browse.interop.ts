// The page of `gapless browse`, driven in Chromium. Set SCREENSHOTS to a folder to keep a picture of each test's end.
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:http";
import { join } from "node:path";
import { chromium } from "playwright-core";
import { afterEach, beforeAll, beforeEach, expect, test } from "vitest";
import { browsing, MARKUP, NOTES, strangersMachine } from "../../packages/cli/test/strangers.ts";
import { scratchFolder } from "../../packages/testkit/src/index.ts";

let [browser, page, address, connections, faults] = [{}, {}, "", 0, []];

beforeAll(async () => {
  const elsewhere = createServer((_, response) => response.end()).on("connection", () => connections++);
  await once(elsewhere.listen(0, "127.0.0.1"), "listening");
  const here = await strangersMachine(`http://127.0.0.1:${elsewhere.address().port}`);
  here.env.GAPLESS_CACHE_DIR = scratchFolder();
  const browse = await browsing(here, "slack.yaml", "gmail.yaml");
  address = browse.address;
  const executablePath =
    process.env.CHROMIUM ?? execFileSync("sh", ["-c", "command -v chromium"], { encoding: "utf8" }).trim();
  browser = await chromium.launch({ executablePath, args: ["--disable-quic", "--no-proxy-server"] });
  return () => Promise.all([browser.close(), browse.stop(), elsewhere.close()]);
});

beforeEach(async () => {
  page = await browser.newPage({
    viewport: { width: 1280, height: 800 },
    timezoneId: "UTC",
    locale: "en-US",
  });
  faults = [];
  page.on("pageerror", (error) => faults.push(error.message));
  await page.goto(address);
});

afterEach(async ({ task }) => {
  const { SCREENSHOTS } = process.env;
  if (SCREENSHOTS)
    await page.screenshot({ path: join(SCREENSHOTS, `${task.name.replace(/\W+/g, "-")}.png`) });
  await page.close();
  expect(faults).toEqual([]);
});

const eventually = (read) => expect.poll(read, { timeout: 60_000 });
const open = (name) => page.locator("nav").getByRole("link", { name }).click();
const searchFor = async (text) => {
  await page.keyboard.press("/");
  await page.keyboard.type(`${text}\n`);
};
/** The texts of the entries that are in view in the first timeline. */
const inView = () =>
  page
    .locator(".timeline")
    .first()
    .evaluate((timeline) => {
      const { top, bottom } = timeline.getBoundingClientRect();
      return [...timeline.querySelectorAll(".text")]
        .filter(
          (text) => text.getBoundingClientRect().top >= top && text.getBoundingClientRect().bottom <= bottom,
        )
        .map(({ textContent }) => textContent);
    });
const savedPlace = () => page.evaluate(() => JSON.stringify(history.state.places));

test("a conversation opens at its newest entry, and scrolls back to its first with none missing", async () => {
  await open("notes");
  await eventually(async () => (await inView()).at(-1)).toBe(`note ${NOTES - 1}`);
  const seen = new Set();
  for (let first = ""; first !== "note 0"; ) {
    const loaded = await page.locator(".text").allTextContents();
    for (const text of loaded) seen.add(text);
    expect(loaded.length).toBeLessThanOrEqual(400);
    [first] = loaded;
    await page.locator(".timeline").evaluate((timeline) => timeline.scrollTo(0, 0));
    if (first !== "note 0")
      await eventually(() => page.locator(".text").first().textContent()).not.toBe(first);
    // What was being read stays where it is while older entries arrive above it.
    expect(await inView()).toContain(first);
  }
  expect(seen.size).toBe(NOTES);
});

test("a date, a thread and the place in a timeline survive a reload and the back button", async () => {
  await open("notes");
  const day = new Date(Date.now() - (NOTES - 100) * 86_400_000 - 86_400_000).toISOString().slice(0, 10);
  await page.getByLabel("Jump to a date").fill(day);
  await eventually(inView).toContain("note 100");
  await page.getByRole("link", { name: "2 replies" }).click();
  const thread = () => page.locator(".thread .text").allTextContents();
  await eventually(thread).toEqual(["note 100", "A first reply", "The Café is in Łódź"]);
  await page.reload();
  await eventually(thread).toHaveLength(3);
  await page.goBack();
  await eventually(thread).toEqual([]);

  await eventually(inView).toContain("note 100");
  await page.locator(".timeline").evaluate((timeline) => timeline.scrollBy(0, 2000));
  await eventually(savedPlace).toContain("offset");
  const place = await inView();
  expect(place).not.toContain("note 100");
  await page.reload();
  await eventually(inView).toEqual(place);
  await open("odd");
  await page.getByText("The final words").waitFor();
  await page.goBack();
  await eventually(inView).toEqual(place);
});

test("by keyboard alone, a hit opens in its thread and its conversation, highlighted", async () => {
  await page.getByText("Has gaps").waitFor();
  await searchFor("cafe LODZ");
  await eventually(() => page.locator(".listed mark").allTextContents()).toEqual(["Café", "Łódź"]);
  await page.keyboard.press("j");
  await page.keyboard.press("Enter");
  for (const _ of ["opened", "reloaded"]) {
    await eventually(() => page.locator(".thread .chosen mark").allTextContents()).toEqual(["Café", "Łódź"]);
    await eventually(inView).toEqual(expect.arrayContaining(["note 99", "note 100", "note 101"]));
    await page.reload();
  }
  await page.locator(".thread .chosen").waitFor();
  await page.keyboard.press("Escape");
  await page.locator(".thread").waitFor({ state: "detached" });
  await page.keyboard.press("]");
  await page.getByText("The archive has nothing here").waitFor();
});

test("hits go on as they are scrolled", async () => {
  await page.getByText("Has gaps").waitFor();
  await searchFor("note");
  await page.getByText("note 650").scrollIntoViewIfNeeded();
  await eventually(() => page.locator(".listed").count()).toBe(100);
});

test("a gap, an edit and a deletion are shown as such", async () => {
  await open("busy");
  await eventually(() => page.locator(".text, .gap").allTextContents()).toEqual([
    "Before the gap",
    expect.stringMatching(/^A gap. Not synced yet: from .* to /),
    ...Array.from({ length: 10 }, (_, at) => `rush ${30 + at}`),
  ]);
  await open("odd");
  await page.getByRole("button", { name: "earlier versions" }).click();
  await eventually(() => page.locator(".versions .text").allTextContents()).toEqual(["A draft"]);
  expect(await page.locator(".deleted .text").allTextContents()).toEqual(["Taken back"]);
});

test("a stranger's markup stays text, and a stored page or drawing is only downloaded", async () => {
  await open("odd");
  await eventually(() => page.locator(".text").first().textContent()).toContain(MARKUP);
  await eventually(() =>
    page
      .locator("main img")
      .evaluateAll((images) => images.map(({ alt, naturalWidth }) => [alt, naturalWidth > 0])),
  ).toEqual([["chart.png", true]]);
  const links = await page.locator("a.file").evaluateAll((files) => files.map(({ href }) => href));
  expect(links).toHaveLength(3);
  for (const link of links) {
    const downloaded = page.waitForEvent("download");
    await page.evaluate((href) => location.assign(href), link);
    await downloaded;
  }
  expect(
    await page.evaluate(() => [
      window.hasRun,
      localStorage.hasRun,
      document.querySelectorAll('[href^="javascript"]').length,
    ]),
  ).toEqual([undefined, undefined, 0]);
});

test("a mail's HTML is shown with its styles, runs nothing and loads nothing", async () => {
  await open(MARKUP);
  const mail = page.frameLocator("iframe");
  expect(await mail.getByRole("heading").evaluate((heading) => getComputedStyle(heading).color)).toBe(
    "rgb(0, 128, 128)",
  );
  await mail.getByText("Claim it").click();
  expect(await mail.locator("[href]").evaluateAll((links) => links.map(({ href }) => href))).toEqual([
    "https://example.com/",
  ]);
  expect(await page.locator("iframe").getAttribute("sandbox")).not.toContain("allow-scripts");
  // A document is complete only once all of its pictures and styles have been tried.
  await eventually(() => mail.locator("body").evaluate(() => document.readyState)).toBe("complete");
  expect([await page.evaluate(() => window.hasRun), connections]).toEqual([undefined, 0]);
});

test("a mail's inline picture is shown once, in its HTML or beside its text", async () => {
  await open(MARKUP);
  const shown = (within) => () =>
    within
      .locator("img")
      .evaluateAll((images) => images.filter(({ naturalWidth }) => naturalWidth > 0).map(({ alt }) => alt));
  await eventually(shown(page.frameLocator("iframe"))).toHaveLength(1);
  await eventually(shown(page)).toEqual(["attached.png"]);
  await page.getByRole("button", { name: "Show as text" }).click();
  await eventually(shown(page)).toEqual(["inline.png", "attached.png"]);
});

test("a narrow, dark window has a menu, and nothing sticks out of it", async () => {
  await page.setViewportSize({ width: 360, height: 700 });
  await page.emulateMedia({ colorScheme: "dark" });
  for (const name of ["Overview", "Gmail", MARKUP, "odd"]) {
    await page.getByRole("button", { name: "Conversations" }).click();
    await open(name);
    await page.locator(".source, .item").first().waitFor();
    const overflows = await page
      .locator("html, .scroller")
      .evaluateAll((all) => all.map(({ scrollWidth, clientWidth }) => scrollWidth - clientWidth));
    expect([name, overflows]).toEqual([name, [0, 0]]);
  }
  const background = () => page.evaluate(() => getComputedStyle(document.documentElement).backgroundColor);
  expect(await background()).toBe("rgb(22, 25, 29)");
  await page.getByRole("button", { name: "Light or dark" }).click();
  expect(await background()).toBe("rgb(255, 255, 255)");
});

test("a search that finds nothing, a wrong date and a lost server are each explained", async () => {
  await page.getByText("Has gaps").waitFor();
  await searchFor("from:nobody");
  await page.getByText('Nobody in the archive is called "nobody".').waitFor();
  await searchFor("after:lunch");
  await eventually(() => page.getByRole("alert").textContent()).toContain('"lunch" is no date');
  await page.route("**/api/**", (route) => route.abort());
  await open("busy");
  await page.getByText("Gapless does not answer").waitFor();
  await page.unrouteAll();
  await page.getByRole("button", { name: "Try again" }).click();
  await eventually(inView).toContain("rush 39");
});
