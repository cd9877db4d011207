import assert from "node:assert/strict";
import { readFileSync } from "node:fs";

import { assertAccessible, scenario } from "./site.js";

const box = (page) => page.getByRole("combobox", { name: "Search", exact: true });
const press = (page, name) => page.getByRole("button", { name, exact: true }).click();
const sees = (page, text) => page.locator("main").getByText(text).first().waitFor();

async function hits(page) {
  await page.locator(".body[aria-busy=false] .total").waitFor();
  return parseInt(await page.locator(".total").textContent());
}

async function search(page, query) {
  await box(page).fill(query);
  await box(page).press("Enter");
  return hits(page);
}

async function downloaded(page, name) {
  const [download] = await Promise.all([page.waitForEvent("download"), press(page, name)]);
  return readFileSync(await download.path(), "utf8");
}

scenario("a search is completed, understood and marked, and Back returns to it", async (page) => {
  await page.goto("/");
  await box(page).pressSequentially("laser wavel");
  for (const key of ["ArrowDown", "Enter"]) await page.keyboard.press(key);
  await page.keyboard.type("1.5..1.6u");
  await page.getByRole("option", { name: "µm unit of wavelength" }).click();
  await page.keyboard.press("Enter");
  assert.equal(await hits(page), 3);
  await sees(page, "laser and wavelength 1.5 to 1.6 µm");
  await sees(page, "1520 to 1570 nm → wavelength 1.52 to 1.57 µm");
  assert.doesNotMatch(await page.locator(".hits").textContent(), /\\mu|\$/);

  await box(page).fill("𝛼 temprature>3K");
  await box(page).press("Enter");
  assert.equal(await page.locator(".mirror u").textContent(), "temprature");
  await page.goBack();
  assert.equal(await hits(page), 3);
  assert.equal(await box(page).inputValue(), "laser wavelength:1.5..1.6µm");
});

scenario("every example finds something in the sample", async (page) => {
  await page.goto("/");
  for (let place = 0; place < 6; place++) {
    await page.locator(".welcome li a").nth(place).click();
    assert.ok((await hits(page)) > 0, page.url());
    await page.goBack();
  }
});

scenario("a bar, a drag and the keyboard narrow a search", async (page) => {
  await page.goto("/?q=*");
  const bars = page.getByRole("group", { name: "Histogram of temperature" }).getByRole("button");
  await bars.first().waitFor();
  const spread = await (await page.request.get("/api/histograms?quantity=temperature")).json();
  const all = spread.histograms[0].bars;
  const tallest = all.findIndex((bar) => bar.count === Math.max(...all.map((own) => own.count)));
  await bars.nth(tallest).click();
  assert.equal(await hits(page), all[tallest].count);

  await page.goBack();
  await hits(page);
  await bars.nth(tallest).hover();
  await page.mouse.down();
  await bars.nth(tallest - 2).hover();
  await page.mouse.up();
  const dragged = await hits(page);
  const filter = `temperature>=${all[tallest - 2].low}<${all[tallest].high}K`;
  assert.deepEqual(new URL(page.url()).searchParams.getAll("filter"), [filter]);
  assert.ok(dragged >= all[tallest].count && dragged < 60);

  await page.getByRole("link", { name: "Remove the filter" }).click();
  assert.equal(await hits(page), 60);
  await bars.first().focus();
  const keys = [...Array(tallest - 2).fill("ArrowRight"), "Shift+ArrowRight", "Shift+ArrowRight", "Enter"];
  for (const key of keys) await page.keyboard.press(key);
  assert.equal(await hits(page), dragged);
  assert.equal(new URL(page.url()).searchParams.get("filter"), filter);
});

scenario("a value filter, the plot and the history need no syntax", async (page) => {
  await page.goto("/");
  for (const [label, text] of [["Quantity", "thickness"], ["From", "1"], ["To", "500"], ["Unit", "volt"]]) await page.getByLabel(label, { exact: true }).fill(text);
  await press(page, "Add filter");
  await sees(page, "measures voltage");
  await page.getByLabel("Unit", { exact: true }).fill("nm");
  await press(page, "Add filter");
  const thin = await hits(page);
  await sees(page, "size 1 to 500 nm");
  await page.getByRole("link", { name: "Plot size" }).click();
  await sees(page, `${thin} hits with both`);
  await page.locator(".plot circle").last().click();
  await page.locator("article.record").waitFor();

  await page.goto("/");
  const either = await search(page, "#1 OR laser");
  await page.goto("/history");
  for (const set of ["#2", "#1"]) await page.getByLabel(set, { exact: true }).check();
  await press(page, "NOT");
  await press(page, "Search");
  assert.equal(await hits(page), either - thin);
  await page.evaluate(() => localStorage.clear());
  await page.reload();
  assert.equal(await hits(page), either - thin);
});

scenario("a value's property is shown, charted, plotted at its condition and corrected", async (page) => {
  await page.goto("/");
  const all = await search(page, "has:Tc");
  await sees(page, "critical temperature 203 K · H3S · at 155 GPa");
  const bars = page.getByRole("group", { name: "Histogram of critical temperature" }).getByRole("button");
  await bars.last().focus();
  for (const key of ["Shift+ArrowLeft", "Enter"]) await page.keyboard.press(key);
  assert.deepEqual([all, await hits(page)], [3, 1]);
  await page.getByRole("link", { name: "Plot critical temperature" }).click();
  await page.getByLabel("against").first().selectOption("pressure");
  await page.getByRole("link", { name: "203 K, 155 GPa" }).click();

  await page.getByRole("button", { name: "Change temperature 203 K" }).click();
  await page.getByLabel("Its property").fill("onset temperature");
  await press(page, "Set the property");
  await sees(page, "onset temperature · H3S · at 155 GPa");
  await page.goto("/");
  assert.equal(await search(page, "has:Tc"), 2);
});

scenario("all hits or the ticked ones are exported, in every format", async (page) => {
  await page.goto("/?q=*");
  assert.equal((await downloaded(page, "Export 60 hits")).match(/^ER {2}-/gm).length, 60);
  await page.getByLabel("Tick hit 2", { exact: true }).check();
  await page.getByRole("link", { name: "Next" }).click();
  await page.getByLabel("Tick hit 21").check();
  assert.deepEqual((await downloaded(page, "Export 2 ticked")).match(/sample:\d+/g), ["sample:02", "sample:21"]);
  const format = page.getByLabel("Export format");
  for (const value of await format.locator("optgroup:not(:last-child) option").evaluateAll((all) => all.map((own) => own.value))) {
    await format.selectOption(value);
    assert.match(await downloaded(page, "Export 2 ticked"), /sample:(02|21)|^PK/, value);
    // Chromium drops downloads that follow each other too fast.
    await page.reload();
  }
});

scenario("a record is added, corrected, edited and restored, and its script tag stays text", async (page) => {
  const title = `Probe </title><script>alert("x")</script> & <img src=x onerror=alert(1)> at 1550 nm`;
  await page.goto("/edit");
  await page.getByLabel("Title").fill(title);
  await page.getByLabel("Authors").fill(`"><script>alert(2)</script>, A.`);
  await page.getByLabel("Year").fill("70");
  await press(page, "Save");
  await sees(page, "is not a year");
  await page.getByLabel("Year").fill("2024");
  await press(page, "Save");
  const shown = await page.locator("article h1").textContent();
  assert.match(shown, /<script>alert\("x"\)<\/script>/);
  assert.equal(await page.locator("meta[name=citation_title]").getAttribute("content"), shown);

  await page.getByRole("button", { name: "Change " }).click();
  await page.getByLabel("The right quantity").fill("depth");
  await press(page, "Save");
  await sees(page, "(corrected)");
  await page.getByRole("link", { name: "Edit" }).click();
  await page.getByLabel("Volume").fill("44");
  await press(page, "Save");
  await sees(page, "44");
  await press(page, "Delete");
  await press(page, "Restore version 2");
  await page.locator("article").waitFor();

  for (const path of ["/?q=probe+depth:1550nm&y=depth", "/kwic?q=probe"]) {
    await page.goto(path);
    await sees(page, "<script>");
    assert.equal(await page.locator("main script, main img").count(), 0);
  }
});

scenario("with the token, a profile is saved and an upload is new to it", async (page) => {
  await page.goto("/?q=zeolite");
  await press(page, "Save as a profile");
  await page.getByLabel("Name").fill("pores");
  await press(page, "Save");
  await page.getByLabel("Token", { exact: true }).fill("secret");
  await press(page, "Go on");
  await page.waitForURL("**/profiles");
  await page.goto("/upload");
  const buffer = Buffer.from("TY  - JOUR\nTI  - An invented zeolite\nER  - \nTY  - JOUR\nPY  - 2020\nER  - \n");
  await page.getByLabel("Files").setInputFiles({ name: "mine.ris", mimeType: "text/plain", buffer });
  await press(page, "Import");
  await sees(page, "1 added, 0 replaced, 0 merged, 1 skipped");
  await sees(page, "mine.ris:4: skipped");
  assert.match(await (await page.request.get("/api/profiles/new?name=pores")).text(), /An invented zeolite/);
  await page.goto("/thesaurus");
  await page.getByLabel("Value", { exact: true }).fill("212 °F");
  await press(page, "Convert");
  await sees(page, "373.15 K");
}, { args: ["--token", "secret"] });

const PAGES = ["/", "/?q=laser&y=power", "/?q=a:(", "/record?id=sample:03", "/history", "/thesaurus", "/materials", "/kwic", "/profiles", "/edit", "/upload"];
for (const [name, options] of [["wide and light", {}], ["narrow and dark", { colorScheme: "dark", viewport: { width: 360, height: 740 } }]]) {
  scenario(`every page is accessible, ${name}`, async (page) => {
    for (const path of PAGES) {
      await page.goto(path);
      await assertAccessible(page);
    }
  }, options);
}
