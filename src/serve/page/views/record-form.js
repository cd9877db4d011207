// The form for a new or a changed local record.

import { change, get } from "./api.js";
import { button, field, form, h, heading, problem, sentence } from "./dom.js";
import { current, recordAddress } from "./state.js";

const USUAL = ["title", "authors", "abstract", "keywords", "materials", "journal", "doi", "year", "volume", "pages", "CODEN"];
const SHORT = ["year", "volume", "pages", "CODEN"];
/** The elements that are lists. @type {Record<string, string>} */
const LISTS = {
  authors: "one a line, as Family, Given", keywords: "one a line", materials: "one code a line, such as CdS:Ag",
  subjects: "one a line", classification: "one a line", treatment: "one a line", numerical: "one a line",
};

/** @param {Site} site */
export async function editView({ library }) {
  const id = current().get("id");
  /** @type {View | null} */
  const old = id ? await get("record", { id }) : null;
  const top = heading(old ? `Edit ${old.record.id}` : "Add a record");
  if (library.writes === "off") return [top, problem("This server is read-only.")];
  if (old && !old.version) return [top, problem("An imported record stays as it came. Its page can correct its values and materials.")];

  /** Each function returns its element's name and value, or nothing if the value is unchanged. @type {(() => [string, string | string[]][])[]} */
  const answers = [];
  const fields = [...new Set([...USUAL, ...Object.keys(old?.elements ?? {})])].map((name) => {
    const hint = Object.hasOwn(LISTS, name) ? LISTS[name] : undefined;
    const control = hint || name === "abstract" ? h("textarea", { rows: hint ? 3 : 7 }) : h("input", { "data-first": name === "title" });
    control.value = old?.elements[name]?.join("\n") ?? "";
    const before = control.value;
    answers.push(() => (control.value === before ? [] : [[name, hint ? control.value.split("\n") : control.value]]));
    const element = field(name === "doi" ? "DOI" : sentence(name), control, hint);
    element.classList.toggle("short", SHORT.includes(name));
    return element;
  });
  const another = button("Add another element", () => {
    const [name, value] = [h("input"), h("input")];
    answers.push(() => (value.value ? [[name.value, value.value]] : []));
    another.before(h("div", { class: "row" }, field("Element's name", name), field("Its value", value)));
    name.focus();
  }, { class: "link" });

  async function save() {
    const content = Object.fromEntries(answers.flatMap((answer) => answer()));
    if (old && Object.keys(content).length === 0) return location.assign(recordAddress(old.record.id));
    /** @type {View} */
    const saved = await (old ? change("PATCH", "record", { id: old.record.id, version: String(old.version) }, content) : change("POST", "record", {}, content));
    location.assign(recordAddress(saved.record.id));
  }
  return [top, h("p", { class: "quiet" }, "It needs a title or an abstract. Values and materials are read from its text."),
    form({ class: "record-form" }, save, fields, another, h("div", { class: "row" }, h("button", { class: "primary" }, "Save")))];
}
