// The numbered searches of this browser, and their combination.

import { button, figure, fill, h, heading, table } from "./dom.js";
import { address, keep, searches, setsFor } from "./state.js";

/** @returns {Child} */
export function historyView() {
  const entries = searches().reverse();
  const top = heading("Search history");
  if (entries.length === 0) return [top, h("p", {}, "Each search gets a number here, and numbers can be combined: ", h("code", {}, "#1 AND #2"), ".")];

  const query = h("input", { "aria-label": "Combination", placeholder: "#1 AND (#2 OR #3)", required: true });
  /** @type {number[]} In the order of ticking, which matters for NOT. */
  let chosen = [];
  const join = (/** @type {string} */ word) => (query.value = chosen.map((number) => `#${number}`).join(` ${word} `));
  const rows = entries.map(({ number, words, query, total, statedOnly, address }) => [
    h("label", { class: "tick" }, h("input", { type: "checkbox", onchange: () => {
      chosen = chosen.includes(number) ? chosen.filter((other) => other !== number) : [...chosen, number];
      join("AND");
    } }), `#${number}`),
    [h("a", { href: address }, words), statedOnly && " (stated values only)", h("br"), h("code", { class: "quiet" }, query)],
    figure(total),
  ]);
  const combine = h("form", { class: "row combine" }, ["AND", "OR", "NOT"].map((word) => button(word, () => join(word))), query, h("button", { class: "primary" }, "Search"));
  combine.addEventListener("submit", (event) => {
    event.preventDefault();
    const sets = setsFor(query.value);
    const used = entries.filter(({ number }) => sets.some((set) => parseInt(set) === number));
    const statedOnly = used.length > 0 && used.every((entry) => entry.statedOnly);
    location.assign(address({ q: query.value, set: sets, stated_only: statedOnly ? "true" : null }, new URLSearchParams()));
  });
  const report = entries.map(({ number, query, total }) => `#${number}\t${query.replace(/\s+/g, " ")}\t${total}\n`).reverse();
  /** @type {HTMLElement} */
  const page = h("div", {}, top,
    h("p", { class: "quiet" }, "Tick searches to combine them, or type their numbers here or in the search box. The history stays in this browser."),
    combine, table("Searches", ["Set", "Search", "Hits"], rows),
    h("p", { class: "row" },
      h("a", { class: "button", href: URL.createObjectURL(new Blob(report)), download: "searches.txt" }, "Download"),
      button("Clear the history", () => confirm("Forget all these searches?") && keep([]) && fill(page, historyView()))));
  return page;
}
