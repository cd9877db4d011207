// The quantities with their units and lead-ins, and a converter.

import { get } from "./api.js";
import { queryName, queryUnit } from "./completion.js";
import { announce, field, fill, form, h, heading, sentence } from "./dom.js";
import { addressOf } from "./state.js";

function converter() {
  const [value, to] = [h("input", { required: true, placeholder: "212 °F", autocapitalize: "off" }), h("input", { placeholder: "the preferred unit", autocapitalize: "off" })];
  const answer = h("output");
  return form({ class: "row card converter", "aria-label": "Converter" }, async () => {
    fill(answer);
    const converted = await get("convert", { value: value.value, to: to.value });
    fill(answer, `${value.value} = `, h("b", {}, `${converted.value} ${converted.unit}`), converted.quantities.length > 0 && ` (${converted.quantities.join(", ")})`);
  }, field("Value", value), field("To", to), h("button", { class: "primary" }, "Convert"), answer);
}

/** @param {Quantity} quantity */
function entry({ name, unit, unit_name, scope, conversions, use_for, see_from, codes }) {
  /** @type {[string, string[]][]} */
  const rows = [
    ["Units", conversions],
    ["Used for", [use_for.join("; ")]],
    ["See from", [see_from.join("; ")]],
    ["Codes", [codes ? `ProQuest ${codes.proquest}, Web of Science ${codes.wos}=, STN /${codes.stn}` : "None: this quantity is numdex's own"]],
  ];
  return h("section", { class: "entry" },
    h("h2", {}, h("a", { href: addressOf(`has:${queryName(name)}`) }, sentence(name)), h("small", {}, ` ${queryUnit(unit) || "no unit"}`, unit_name && ` (${unit_name})`)),
    scope && h("p", {}, scope),
    h("dl", { class: "details" }, rows.filter(([, lines]) => lines[0]).map(([label, lines]) => [h("dt", {}, label), h("dd", {}, lines.map((line) => h("div", {}, line)))])));
}

/** @param {Site} site */
export function thesaurusView({ quantities }) {
  const [list, find] = [h("div"), h("input", { type: "search", placeholder: "thickness, hour, NITE…" })];
  function show() {
    const wanted = find.value.trim().toLowerCase();
    const names = (/** @type {Quantity} */ quantity) => [quantity.name, quantity.unit_name ?? "", ...quantity.units, ...quantity.use_for, ...quantity.see_from, ...Object.values(quantity.codes ?? {})];
    const found = quantities.filter((quantity) => names(quantity).some((name) => name.toLowerCase().includes(wanted)));
    fill(list, found.length ? found.sort((a, b) => a.name.localeCompare(b.name)).map(entry) : h("p", {}, "No entry has that."));
    if (wanted) announce(`${found.length} entries`);
  }
  find.addEventListener("input", show);
  show();
  return [heading("Thesaurus"), converter(), field("Find a quantity, a lead-in, a unit or a vendor's code", find), list];
}
