// The results of a search: how it was understood, its hits, and the panels that summarise them.

import { get } from "./api.js";
import { dialectLabel } from "./dialects.js";
import { button, counted, figure, fill, h, message, options, problem } from "./dom.js";
import { exportControls } from "./export.js";
import { facets } from "./facets.js";
import { histograms } from "./histogram.js";
import { hitList, ticked } from "./hits.js";
import { saveProfile } from "./profiles.js";
import { scatter } from "./scatter.js";
import { PAGE_SIZE, address, current, go, remember, searchParameters } from "./state.js";

/** The filters, each a link that removes it. @param {string[]} labels */
export function chips(labels) {
  const filters = current().getAll("filter");
  return labels.map((label, place) =>
    h("a", { class: "chip", href: address({ filter: filters.filter((_, index) => index !== place) }), "aria-label": `Remove the filter ${label}` },
      label, h("span", { "aria-hidden": "true" }, "×")));
}

/** @param {Results} found */
function reading({ display, dialect, query, notes }) {
  const [words, ...filters] = display.reading;
  const isEverything = ["*", null].includes(current().get("q"));
  return h("div", { class: "reading" },
    h("p", {}, h("span", { class: "quiet" }, dialect === "native" ? "Understood as " : `Understood from ${dialectLabel(dialect)} as `),
      !(isEverything && filters.length) && h("strong", { title: query }, words), chips(filters)),
    notes.map((note) => h("p", { class: "note" }, message(note))));
}

/** @param {number} total @param {number} deepest */
function pager(total, deepest) {
  const [page, last] = [parseInt(current().get("page") ?? "") || 1, Math.ceil(Math.min(total, deepest) / PAGE_SIZE)];
  const link = (/** @type {number} */ to, /** @type {string} */ label) => h("a", { class: "button", href: address({ page: String(to) }) }, label);
  return (last > 1 || page > 1) && h("nav", { class: "pager", "aria-label": "Pages of hits" },
    page > 1 && link(Math.min(page - 1, last), "Previous"),
    h("span", {}, `Page ${figure(page)} of ${figure(last)}`, page === last && total > deepest && "; an export has the rest"),
    page < last && link(page + 1, "Next"));
}

/** A side panel, which is folded on a narrow screen. @param {string} name @param {string} title @param {Promise<Child>} content */
function panel(name, title, content) {
  const inside = h("div", {}, h("p", { class: "quiet" }, "Counting…"));
  content.then((child) => fill(inside, child), (error) => fill(inside, problem(error)));
  const wasOpen = document.querySelector(`.${name} > details[open]`) !== null;
  return h("section", { class: `panel ${name}`, "aria-label": title }, h("details", { open: innerWidth > 760 || wasOpen }, h("summary", {}, h("h2", {}, title)), inside));
}

/** @param {Site} site @param {Results} found @param {AbortSignal} signal */
export function results(site, found, signal) {
  const number = remember(found);
  const total = h("h2", { class: "total", tabindex: -1 }, counted(found.total, "hit"),
    number && h("small", {}, " ", h("a", { href: "/history" }, `search #${number}`)));
  const canSave = site.library.writes !== "off";
  if (found.total === 0) return [reading(found), total, canSave && button("Save as a profile", saveProfile)];

  /** @type {Promise<Histograms>} */
  const spread = get("histograms", searchParameters(), signal);
  const sort = current().get("sort") ?? "";
  const orders = [["", "Best match"], ["year", "Newest"], ["year:asc", "Oldest"]];
  const order = h("select", { "aria-label": "Order", onchange: () => go(address({ sort: order.value })) }, options(orders, sort));
  const plot = h("div");
  spread.then(({ quantities }) => {
    const byValue = quantities.flatMap(({ quantity }) => [[quantity, `Lowest ${quantity}`], [`${quantity}:desc`, `Highest ${quantity}`]]);
    fill(order, options([...orders, ...byValue], sort));
    if (current().has("y")) fill(plot, scatter(quantities, signal));
  }, () => {});

  const ticks = ticked(found.query);
  const exporter = exportControls(site.library, found.total, ticks);
  const search = searchParameters();
  return [
    reading(found),
    h("div", { class: "columns" },
      h("section", { class: "found", "aria-label": "Hits" },
        h("div", { class: "toolbar" }, total, order, exporter.element),
        plot,
        hitList(found, ticks, exporter.refresh),
        pager(found.total, site.library.deepest_hit)),
      panel("values", "Values in these hits", spread.then((reply) => histograms(reply, signal))),
      panel("facets", "Narrow by", get("facets", search, signal).then((reply) => [
        facets(reply),
        h("h3", {}, "With these hits"),
        h("ul", { class: "actions" },
          h("li", {}, h("a", { href: `/materials?${search}` }, "Materials index")),
          h("li", {}, h("a", { href: `/kwic?${search}` }, "Titles in context")),
          canSave && h("li", {}, button("Save as a profile", saveProfile, { class: "link" }))),
      ]))),
  ];
}
