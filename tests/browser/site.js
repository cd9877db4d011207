// Starts the program on the sample, and Chromium on the program.

import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createInterface } from "node:readline";
import { after, before, test } from "node:test";

import Ajv from "ajv/dist/2020.js";
import axe from "axe-core";
import { chromium } from "playwright-core";

const description = JSON.parse(readFileSync(new URL("../../schema/openapi.json", import.meta.url)));
const schemas = new Ajv({ strict: false }).addSchema(description, "api");
let browser;

before(async () => {
  const executablePath = process.env.CHROMIUM ?? execFileSync("sh", ["-c", "command -v chromium || command -v chromium-browser"], { encoding: "utf8" }).trim();
  browser = await chromium.launch({ executablePath, args: ["--disable-background-networking"] });
});
after(() => browser.close());

// What is wrong with an answer, by the API's description.
async function misfit(response) {
  const [path, method] = [new URL(response.url()).pathname, response.request().method().toLowerCase()];
  if (response.headers()["content-type"] !== "application/json") return null;
  const body = await response.json().catch(() => null);
  const place = response.ok() ? `paths/${path.replaceAll("/", "~1")}/${method}/responses/${response.status()}` : "components/responses/Problem";
  return body && !schemas.validate(`api#/${place}/content/application~1json/schema`, body) && `${path}: ${schemas.errorsText()}`;
}

// A test with a server and a page of its own. It fails on any script error, breach of the security
// policy, request to another host, or answer that the API's description does not allow.
export function scenario(name, steps, { args = [], ...options } = {}) {
  test(name, async (t) => {
    const server = spawn(process.env.NUMDEX, ["serve", "--sample", "--listen", "0", ...args], { stdio: ["ignore", "pipe", "ignore"] });
    t.after(() => server.kill());
    const [line] = await once(createInterface(server.stdout), "line");
    const baseURL = /http:\S+/.exec(line)[0];
    const context = await browser.newContext({ baseURL, viewport: { width: 1400, height: 1000 }, ...options });
    t.after(() => context.close());
    const page = await context.newPage();
    const faults = [];
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("console", (message) => message.text().includes("Content Security Policy") && faults.push(message.text()));
    page.on("dialog", (dialog) => (dialog.type() === "confirm" || faults.push(dialog.message())) && dialog.accept());
    page.on("request", (request) => request.url().includes(baseURL) || faults.push(request.url()));
    page.on("response", (response) => faults.push(misfit(response)));
    await steps(page);
    assert.deepEqual((await Promise.all(faults)).filter(Boolean), []);
  });
}

export async function assertAccessible(page) {
  await page.waitForLoadState("networkidle");
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate("axe.run({ runOnly: ['wcag2a', 'wcag2aa', 'wcag21a', 'wcag21aa'] })");
  assert.deepEqual(violations.map(({ id, nodes }) => `${page.url()} ${id}: ${nodes[0].html}`), []);
  assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth), `${page.url()} is wider than the screen`);
}
