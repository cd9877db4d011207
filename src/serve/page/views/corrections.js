// Forms that correct a record's terms or materials, and what a term measures.

import { change } from "./api.js";
import { button, dialog, field, form, h, options } from "./dom.js";

const EXAMPLES = { term: "wavelength 1550 nm", material: "CdS:Ag", property: "band gap" };

/** @typedef {"term" | "material"} Kind @typedef {(view: View) => void} Changed */

/** @param {View} view @param {object} correction @param {() => void} close @param {Changed} changed */
async function send({ record }, correction, close, changed) {
  const latest = await change("POST", "record/corrections", { id: record.id }, correction);
  close();
  changed(latest);
}

/** Forms that set or clear the property and the material of a term. @param {View} view @param {number} place @param {() => void} close @param {Changed} changed */
function links(view, place, close, changed) {
  return /** @type {const} */ (["property", "material"]).map((of) => {
    const right = h("input", { value: view.display.terms[place]?.[of] ?? "", autocomplete: "off" });
    return form({ class: "stack" }, () => send(view, { of, term: String(place + 1), add: right.value }, close, changed),
      field(`Its ${of}`, right, `such as ${EXAMPLES[of]}; empty for none`), h("button", {}, `Set the ${of}`));
  });
}

/** A button that changes or removes one term or material. @param {View} view @param {Kind} of @param {number} place @param {Site} site @param {Changed} changed */
export function correction(view, of, place, { quantities }, changed) {
  const [shown, term] = [view.display.terms[place], view.terms[place]];
  const name = of === "term" ? `${shown?.quantity} ${shown?.value}` : view.materials[place];
  const remove = of === "term" ? shown?.term : name;
  const alike = quantities.filter((quantity) => of === "term" && quantity.unit === term?.unit).map((quantity) => [quantity.name]);
  const open = () => dialog(`Correct ${name}`, (close) => {
    const right = h("input", { required: true, list: "alike", autocomplete: "off" });
    return [
      form({ class: "stack" }, () => send(view, { of, remove, add: right.value }, close, changed),
        field(of === "term" ? "The right quantity, or the whole right term" : "The right code", right, `such as ${EXAMPLES[of]}`),
        h("datalist", { id: "alike" }, options(alike)), h("button", { class: "primary" }, "Save")),
      of === "term" && links(view, place, close, changed),
      form({ class: "stack" }, () => send(view, { of, remove }, close, changed), h("button", {}, `Remove this ${of}`)),
    ];
  });
  return button("Change", open, { class: "link", "aria-label": `Change ${name}` });
}

/** @param {View} view @param {Kind} of @param {Changed} changed */
export function addition(view, of, changed) {
  const open = () => dialog(`Add a ${of}`, (close) => {
    const added = h("input", { required: true });
    return form({ class: "stack" }, () => send(view, { of, add: added.value }, close, changed),
      field(`The ${of}`, added, `such as ${EXAMPLES[of]}`), h("button", { class: "primary" }, "Add"));
  });
  return h("p", {}, button(`Add a ${of}`, open, { class: "link" }));
}

/** @param {View} view @param {boolean} mayWrite @param {Changed} changed */
export function corrections({ record, display }, mayWrite, changed) {
  const undo = (/** @type {number} */ place) => change("DELETE", "record/corrections", { id: record.id, number: String(place + 1) }).then(changed);
  return display.corrections.length > 0 && [h("h2", {}, "Corrections"), h("ol", {}, display.corrections.map((text, place) =>
    h("li", {}, text, " ", mayWrite && form({ class: "action" }, () => undo(place), h("button", { class: "link" }, "Undo")))))];
}
