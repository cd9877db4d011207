// Shows the view for the current URL.

import { get } from "./api.js";
import { fill, h, heading, problem } from "./dom.js";
import { historyView } from "./history.js";
import { kwicView, materialsView } from "./listing.js";
import { profilesView } from "./profiles.js";
import { editView } from "./record-form.js";
import { recordView } from "./record.js";
import { searchView } from "./search.js";
import { thesaurusView } from "./thesaurus.js";
import { uploadView } from "./upload.js";

/** @type {Record<string, (site: Site) => Child | Promise<Child>>} */
const VIEWS = {
  "/": searchView,
  "/record": recordView,
  "/edit": editView,
  "/history": historyView,
  "/thesaurus": thesaurusView,
  "/materials": materialsView,
  "/kwic": kwicView,
  "/profiles": profilesView,
  "/upload": uploadView,
};

const missing = () => [heading("No such page"), h("p", {}, h("a", { href: "/" }, "Go to the search page"))];
const main = document.querySelector("main") ?? document.body;
document.querySelector(".skip")?.addEventListener("click", (event) => {
  event.preventDefault();
  main.focus();
});
try {
  const [library, { quantities }] = await Promise.all([get("library"), get("thesaurus")]);
  for (const link of document.querySelectorAll("nav a")) {
    if (link.getAttribute("href") === location.pathname) link.ariaCurrent = "page";
    if (link.hasAttribute("data-writes") && library.writes === "off") link.remove();
  }
  main.className = location.pathname === "/" ? "wide" : "narrow";
  fill(main, await (VIEWS[location.pathname] ?? missing)({ library, quantities }));
  /** @type {HTMLElement | null} */ (main.querySelector("[data-first]"))?.focus();
} catch (error) {
  fill(main, heading("This page cannot be shown"), problem(error));
}
