// The materials index and the KWIC index of a search's hits.

import { ask, get } from "./api.js";
import { button, counted, figure, fill, form, h, heading, joined } from "./dom.js";
import { download } from "./export.js";
import { searchBox } from "./search-box.js";
import { current, recordAddress, searchParameters, setsFor } from "./state.js";

const SHOWN = 300;
const MAX_DOWNLOADED = 20000;
const TAGS = /** @type {const} */ (["div", "h2", "dl", "dt", "dd", "sub", "sup", "i", "b", "table", "tbody", "tr", "td", "span"]);

/** Copies a node, keeping only the tags in TAGS and turning record ids into links. @param {Node} node @returns {Child} */
function rebuilt(node) {
  if (!(node instanceof Element)) return node.textContent;
  const [tag, text] = [TAGS.find((allowed) => allowed === node.localName), node.textContent ?? ""];
  const inside = node.className === "id" ? h("a", { href: recordAddress(text) }, text) : [...node.childNodes].map(rebuilt);
  return tag && h(tag, { class: node.className === "columns" ? "index" : node.className || null }, inside);
}

/** @param {Site} site @param {string} path @param {string} title @param {string} purpose */
async function listing({ quantities }, path, title, purpose) {
  const box = searchBox(quantities, (query) => {
    location.search = String(new URLSearchParams([["q", query], ...setsFor(query).map((set) => ["set", set])]));
  });
  const body = h("div");
  box.show(current().get("q") ?? "");
  try {
    /** @type {[Results, Response]} */
    const [found, response] = await Promise.all([
      get("search", searchParameters({ limit: "0", display: "true" })),
      ask(path, searchParameters({ format: "html", limit: String(SHOWN) })),
    ]);
    const markup = (await response.text()).replace(/<style>[^]*?<\/style>/, "");
    const index = new DOMParser().parseFromString(markup, "text/html").querySelector(".columns, .kwic");
    const size = found.total > MAX_DOWNLOADED ? `the first ${figure(MAX_DOWNLOADED)}` : "all";
    const save = (/** @type {string} */ format, /** @type {string} */ label) => form({ class: "action" },
      () => download(path, searchParameters({ format, limit: String(MAX_DOWNLOADED) })), h("button", {}, `Download ${size} as ${label}`));
    fill(body,
      h("p", {}, found.total > SHOWN && `The first ${SHOWN} of `, h("a", { href: `/?${searchParameters(current().get("q") ? {} : { filter: "*" })}` }, counted(found.total, "hit")),
        " for ", h("strong", {}, joined(found.display.reading, " · "))),
      h("div", { class: "row" }, save("html", "HTML"), save("text", "text"), button("Print", () => print())),
      index?.textContent?.trim() ? h("div", { class: "scroller listing" }, rebuilt(index)) : h("p", { class: "quiet" }, "There is nothing to list."));
  } catch (error) {
    box.showFault(error);
  }
  return [heading(title), h("p", { class: "quiet" }, purpose), box.element, body];
}

/** @param {Site} site */
export const materialsView = (site) => listing(site, "materials", "Materials index", "The materials of a search's hits in order, each with its papers.");

/** @param {Site} site */
export const kwicView = (site) => listing(site, "kwic", "Keyword in context", "The titles of a search's hits, aligned on each of their keywords.");
