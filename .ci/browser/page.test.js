// Plays whole games in headless Chromium, on the pages that `dab` writes. The environment variables
// DAB and CHROMIUM name the two programs.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

/** @typedef {import("playwright-core").Page} Page */

const { DAB, CHROMIUM } = process.env;
assert.ok(DAB && CHROMIUM, "run these tests with .ci/play");

/** Under best play, Anna takes 15 boxes of this board and Tamta 9. */
const SAMPLE = readFileSync(new URL("../../tests/cases/sample2.in", import.meta.url), "utf8");
const PHONE = { viewport: { width: 360, height: 700 }, hasTouch: true, isMobile: true };

const folder = mkdtempSync(join(tmpdir(), "dab-play-"));
const browser = await chromium.launch({ executablePath: CHROMIUM });
after(async () => {
  await browser.close();
  rmSync(folder, { recursive: true });
});

/** @type {(args: string[], input?: string) => string} */
const dab = (args, input) => execFileSync(DAB, args, { cwd: folder, input, encoding: "utf8" });

/**
 * Opens a file of the temporary folder. The test fails if the page has an error or loads anything.
 * @param {string} file
 * @param {import("playwright-core").BrowserContextOptions} device
 * @param {(page: Page) => Promise<void>} use
 */
async function withPage(file, device, use) {
  const url = pathToFileURL(join(folder, file)).href;
  const page = await browser.newPage(device);
  /** @type {string[]} */
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("console", (message) => faults.push(message.text()));
  page.on("request", (request) => request.url() === url || faults.push(request.url()));
  await page.goto(url);
  await use(page);
  await page.close();
  assert.deepEqual(faults, []);
}

/**
 * Writes the page for a board, and returns the board's answer.
 * @param {string} input
 * @returns {number}
 */
function writePage(input) {
  return JSON.parse(dab(["explain", "-", "--html", "board.html", "--json"], input)).answer;
}

/** @param {Page} page */
async function status(page) {
  const text = await page.getByRole("status").innerText();
  const numbers = /You (\d+), Tamta (\d+)\..*Value for you: ([+-]?\d+)/s.exec(text);
  assert.ok(numbers, text);
  const [mine, hers, value] = numbers.slice(1).map(Number);
  return { mine, hers, value, isOver: text.includes("The game is over") };
}

test("a reader who clicks the moves of the highest worth reaches the answer", async () => {
  const answer = writePage(SAMPLE);
  await withPage("board.html", {}, async (page) => {
    assert.equal(await page.locator(".dab-worth").count(), 0);
    await page.getByLabel("Show what each move is worth").check();
    while (!(await status(page)).isOver) {
      const worths = (await page.locator("[data-edge]").allTextContents()).map(Number);
      assert.equal(Math.max(...worths), answer);
      await page.locator("[data-edge]").nth(worths.indexOf(answer)).click();
    }
    assert.deepEqual(await status(page), { mine: 15, hers: 9, value: answer, isOver: true });
  });
});

test("a mistake lowers the value, and undo takes it back with the reply", async () => {
  const answer = writePage(SAMPLE);
  await withPage("board.html", {}, async (page) => {
    await page.getByLabel("Show what each move is worth").check();
    const edges = page.locator("[data-edge]");
    const worths = (await edges.allTextContents()).map(Number);
    const worst = Math.min(...worths);
    assert.ok(worst < answer);
    await edges.nth(worths.indexOf(worst)).click();
    assert.equal((await status(page)).value, worst);
    await page.getByRole("button", { name: "Undo" }).click();
    assert.deepEqual(await status(page), { mine: 0, hers: 0, value: answer, isOver: false });
    assert.equal(await edges.count(), worths.length);
  });
});

test("the keyboard reaches every edge and plays a whole game", async () => {
  const answer = writePage(SAMPLE);
  await withPage("board.html", {}, async (page) => {
    await page.getByRole("application").focus();
    const cursor = () => page.locator(".dab-cursor").getAttribute("data-edge");
    const [count, first] = [await page.locator("[data-edge]").count(), await cursor()];
    await page.keyboard.press("ArrowDown");
    assert.notEqual(await cursor(), first);
    for (let step = 0; step < count; step++) await page.keyboard.press("ArrowLeft");
    const reached = new Set();
    for (let step = 0; step < count; step++) {
      reached.add(await cursor());
      await page.keyboard.press("ArrowRight");
    }
    assert.equal(reached.size, count);

    while (!(await status(page)).isOver) await page.keyboard.press("Enter");
    const end = await status(page);
    assert.equal(end.mine + end.hers, 24);
    assert.ok(end.mine - end.hers <= answer);
    await page.keyboard.press("u");
    assert.equal((await status(page)).isOver, false);
  });
});

test("a 20 x 20 board is played by touch on a phone", async () => {
  // Ten chains of 20 run along the top rows, and fifty loops of 4 lie below them.
  const across = Array.from({ length: 21 }, (_, row) => (row > 10 && row % 2 ? "0" : "1"));
  const down = Array.from({ length: 20 }, (_, row) => (row < 10 ? "00" : "10"));
  const lines = [
    ...across.map((digit) => digit.repeat(20)),
    ...down.map((pair) => pair.repeat(10) + pair[0]),
  ];
  const answer = writePage(`20 20\n${lines.join("\n")}\n`);
  await withPage("board.html", PHONE, async (page) => {
    assert.equal(await page.evaluate("document.documentElement.scrollWidth"), PHONE.viewport.width);
    const corner = page.locator("[data-edge]").last();
    const size = await corner.boundingBox();
    assert.ok(size && size.width >= 31 && size.height >= 31, JSON.stringify(size));
    await corner.tap();
    assert.equal((await status(page)).hers, 4);

    await page.getByRole("button", { name: "Restart" }).tap();
    while (!(await status(page)).isOver) await page.getByText("Play my turn for me").tap();
    const end = await status(page);
    assert.deepEqual([end.mine + end.hers, end.mine - end.hers], [400, answer]);
  });
});

test("the editorial's figures unfold into boards, and the statement has none", async () => {
  dab(["statement", "--no-pdf", "--out", "out"]);
  await withPage("out/editorial.html", {}, async (page) => {
    const buttons = page.getByRole("button", { name: "Play this board" });
    const count = await buttons.count();
    await buttons.nth(1).click();
    assert.equal(await buttons.count(), count - 1);
    const start = await status(page);
    assert.equal(start.isOver, false);
    while (!(await status(page)).isOver) await page.getByText("Play my turn for me").click();
    const end = await status(page);
    assert.equal(end.mine - end.hers, start.value);
  });
  await withPage("out/statement/en.html", {}, async (page) => {
    assert.equal(await page.locator("dab-board, script").count(), 0);
  });
});
