// The search page: the box and its options, then the welcome or the results.

import { get } from "./api.js";
import { dialectLabel } from "./dialects.js";
import { announce, counted, field, fill, h, options } from "./dom.js";
import { chips, results } from "./results.js";
import { searchBox } from "./search-box.js";
import { PAGE_SIZE, address, addressOf, current, go, narrowed, searchParameters, setsFor } from "./state.js";
import { valueFilter } from "./value-filter.js";

const EXAMPLES = [
  ["laser wavelength:1.5..1.6um", "A range, whether the author wrote 1550 nm or 1.55 µm"],
  ["cooled below 1 mK", "A value, as an abstract would give it"],
  ["superconduct* Tc>77K", "A critical temperature, and not that of an oven"],
  ["element:Ga has:frequency", "Any compound of gallium, with any frequency"],
  ["TS=(laser*) AND WA=(1.0E-06 2.0E-06)", "A search pasted from Web of Science"],
  ["S SUPERCONDUCT? AND 20-100/TEMP", "One from STN; five more vendors work too"],
];

/** @param {Library} library */
function welcome({ records, sample, writes }) {
  const holding = records > 0
    ? h("a", { href: addressOf("*") }, `Browse all ${counted(records, sample ? "invented sample record" : "record")}`)
    : ["The library is empty. ", writes !== "off" && h("a", { href: "/upload" }, "Upload an export file")];
  return h("section", { class: "welcome" },
    h("h2", {}, "Try one"),
    h("ul", {}, EXAMPLES.map(([query = "", point]) => h("li", {}, h("a", { href: addressOf(query) }, h("code", {}, query), h("span", {}, point))))),
    h("p", {}, holding));
}

/** @param {Site} site */
export function searchView(site) {
  const dialect = h("select", {}, options([["", "detect"], ...site.library.dialects.map((name) => [name, dialectLabel(name)])]));
  const statedOnly = h("input", { type: "checkbox" });
  const unit = h("input", { placeholder: "temperature=°C", autocapitalize: "off" });
  /** The search parameters in the controls, including what is typed but not yet submitted. */
  const typed = () => ({
    q: box.input.value.trim() || "*", set: setsFor(box.input.value), dialect: dialect.value,
    stated_only: statedOnly.checked ? "true" : null, unit: unit.value.split(/[,;]/).map((choice) => choice.trim()),
  });
  const box = searchBox(site.quantities, () => go(address(typed())));
  const filter = valueFilter(site.quantities, (clause) => go(address(typed(), new URLSearchParams(narrowed(clause).slice(1)))));
  const settings = h("div", { class: "settings", onchange: () => isSearch() && go(address(typed())) },
    field("Syntax", dialect), field("Preferred units", unit),
    h("label", { class: "tick" }, statedOnly, "Leave out implied values, such as “room temperature”"));
  const isSearch = () => current().has("q") || current().has("filter");
  const filterFold = h("details", { open: innerWidth > 760 }, h("summary", {}, "Filter by a value"), filter);
  const settingsFold = h("details", {}, h("summary", {}, "Options"), settings);
  const title = h("h1", {}, "Search the literature by its numbers");
  const body = h("div", { class: "body" });
  const page = h("div", {},
    h("div", { class: "ask" }, title,
      h("p", { class: "lead" }, "100 °C, 212 °F and 373 K are one temperature here. Mix words, ranges and materials."),
      box.element, h("div", { class: "folds" }, filterFold, settingsFold)),
    body);
  let pending = new AbortController();

  /** @param {boolean} isNew True for a new search; false on page load and on Back or Forward. */
  async function show(isNew) {
    pending.abort();
    const { signal } = (pending = new AbortController());
    const asked = current();
    box.show(asked.get("q") ?? "");
    [dialect.value, statedOnly.checked, unit.value] = [asked.get("dialect") ?? "", asked.get("stated_only") === "true", asked.getAll("unit").join(", ")];
    settingsFold.open ||= Boolean(dialect.value || statedOnly.checked || unit.value);
    page.className = isSearch() ? "searched" : "home";
    title.classList.toggle("unseen", isSearch());
    box.input.toggleAttribute("data-first", !isSearch());
    document.title = isSearch() ? `${asked.get("q") ?? "Search"} · numdex` : "numdex";
    body.ariaBusy = String(isSearch());
    if (!isSearch()) return fill(body, welcome(site.library));
    try {
      const offset = String((Math.max(1, parseInt(asked.get("page") ?? "") || 1) - 1) * PAGE_SIZE);
      /** @type {Results} */
      const found = await get("search", searchParameters({ display: "true", limit: String(PAGE_SIZE), offset }), signal);
      const hadFocus = body.contains(document.activeElement);
      fill(body, results(site, found, signal));
      announce(`${counted(found.total, "hit")} for ${found.display.reading.join(", ")}`);
      if (hadFocus) /** @type {HTMLElement | null} */ (body.querySelector(".total"))?.focus({ preventScroll: true });
      if (isNew && body.getBoundingClientRect().top < 0) body.scrollIntoView();
      if (!isNew && history.state?.top) scrollTo(0, history.state.top);
    } catch (error) {
      if (signal.aborted) return;
      // Keep the filters visible, since the error may be in one of them.
      fill(body, h("p", { class: "reading" }, chips(asked.getAll("filter"))));
      box.showFault(error);
    }
    body.ariaBusy = "false";
  }

  body.addEventListener("click", (event) => {
    history.replaceState({ top: scrollY }, "");
    const target = event.target instanceof Element ? event.target.closest("a")?.getAttribute("href") : null;
    if (!target?.startsWith("/?") || event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    go(target);
  });
  addEventListener("search", () => show(true));
  addEventListener("popstate", () => show(false));
  show(false);
  return page;
}
