// A form that filters by a range without query syntax: a quantity, two ends and a unit.

import { get } from "./api.js";
import { quantityNamed, queryName, queryUnit } from "./completion.js";
import { field, fill, form, h, options } from "./dom.js";

const RELATIONS = [["", "overlaps it"], [".within", "lies within it"], [".covers", "covers all of it"]];

/** @param {Quantity[]} quantities @param {(filter: string) => void} apply */
export function valueFilter(quantities, apply) {
  const leadIns = quantities.flatMap((entry) => entry.use_for.map((synonym) => [synonym, `see ${entry.name}`]));
  const names = h("datalist", { id: "quantity-names" }, options([...quantities.map((entry) => [entry.name, entry.unit]), ...leadIns]));
  const units = h("datalist", { id: "unit-names" });
  const quantity = h("input", { list: names.id, required: true, placeholder: "wavelength", autocomplete: "off", autocapitalize: "off" });
  const end = () => h("input", { pattern: "\\s*[+\\-−]?[\\d.]+([eE][+\\-]?\\d+)?\\s*", title: "A number, such as 1.5 or 2e-9", autocomplete: "off" });
  const [from, to] = [end(), end()];
  const unit = h("input", { list: units.id, autocomplete: "off", autocapitalize: "off" });
  const relation = h("select", {}, options(RELATIONS));

  // A lead-in that is a unit, such as "celsius", also sets the default unit of the numbers.
  function meant() {
    const entry = quantityNamed(quantities, quantity.value);
    const isUnit = entry?.see_from.some((leadIn) => leadIn.toLowerCase() === quantity.value.trim().toLowerCase());
    return { entry, usual: isUnit ? quantity.value.trim() : queryUnit(entry?.unit ?? "") };
  }
  quantity.addEventListener("input", () => {
    const { entry, usual } = meant();
    fill(units, options((entry?.units ?? []).filter(queryUnit).map((name) => [name])));
    unit.placeholder = usual;
  });

  function clause() {
    const [name, low, high, symbol] = [queryName(quantity.value), from.value.trim(), to.value.trim(), unit.value.trim()];
    if (!low && !high) return `has:${name}`;
    return `${name}${relation.value}:${high ? `${low}..${high} ${symbol}` : `${low} ${symbol}..`}`.replace(/ (\.\.)?$/, "$1");
  }

  const element = form({ class: "value-filter", "aria-label": "Filter by a value" }, async () => {
    const check = (/** @type {Record<string, string>} */ given) => get("search", { limit: "0", ...given });
    // Check the unit separately, since in the clause an unknown unit would be read as a search
    // word.
    if (unit.value.trim()) await check({ unit: `${queryName(quantity.value)}=${unit.value.trim()}` });
    await check({ filter: clause() });
    apply(clause());
    element.reset();
  }, field("Quantity", quantity), field("From", from), field("To", to), field("Unit", unit), field("A value that", relation),
  h("button", {}, "Add filter"), names, units);
  return element;
}
