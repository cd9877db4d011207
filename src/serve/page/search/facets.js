// Years, properties, materials, subjects and origins of the hits.

import { figure, h } from "./dom.js";
import { axis, barChart } from "./histogram.js";
import { formula } from "./hits.js";
import { go, narrowed } from "./state.js";

const MAX_BARS = 40;
const SHOWN = 6;

/** @param {FacetValue[]} years The newest first. */
function yearChart(years) {
  const [newest, oldest] = [Number(years[0]?.value), Number(years.at(-1)?.value)];
  const step = Math.ceil((newest - oldest + 1) / MAX_BARS);
  const bars = Array.from({ length: Math.floor((newest - oldest) / step) + 1 }, (_, place) => {
    const [from, to] = [oldest + place * step, Math.min(oldest + (place + 1) * step - 1, newest)];
    const count = years.filter(({ value }) => Number(value) >= from && Number(value) <= to).reduce((sum, year) => sum + year.count, 0);
    return { from, to, count, label: from === to ? String(from) : `${from} to ${to}` };
  });
  /** @param {number} first @param {number} last @param {string} between */
  const range = (first, last, between) => [...new Set([bars[first]?.from, bars[last]?.to])].join(between);
  const { row, readout } = barChart(bars, "Hits by year", (first, last) => range(first, last, " to "),
    (first, last) => go(narrowed(`year:${range(first, last, "..")}`, (old) => /^year:[\d.]+$/.test(old) && step === 1)));
  return h("div", { class: "histogram years" }, row, axis([{ share: 0, label: String(oldest) }, { share: 1, label: String(newest) }]), readout);
}

/** @param {FacetValue[]} values @returns {Child} */
function list(values) {
  const items = (/** @type {FacetValue[]} */ part) => h("ul", { class: "facet" }, part.map(({ value, filter, count }) =>
    h("li", {}, h("a", { href: narrowed(filter) }, h("span", {}, filter.startsWith("material:") ? formula(value) : value), " ", h("span", { class: "quiet" }, figure(count))))));
  return [items(values.slice(0, SHOWN)), values.length > SHOWN && h("details", { class: "more" }, h("summary", {}, "More"), items(values.slice(SHOWN)))];
}

/** @param {Facets} all */
export function facets({ year, property, material, subject, origin }) {
  const part = (/** @type {string} */ title, /** @type {FacetValue[]} */ values, show = list) => values.length > 0 && [h("h3", {}, title), show(values)];
  return [part("Year", year, year.length > 4 ? yearChart : list), part("Property", property), part("Material", material), part("Subject", subject), part("Origin", origin)];
}
