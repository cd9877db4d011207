// One record, with its terms and materials.

import { Refusal, change, get } from "./api.js";
import { queryName, queryUnit } from "./completion.js";
import { addition, correction, corrections } from "./corrections.js";
import { fill, form, h, heading, joined, problem, sentence, table } from "./dom.js";
import { download } from "./export.js";
import { context, formula, marked, materialClause, title } from "./hits.js";
import { addressOf, current } from "./state.js";

/** Elements that are shown separately, and so are left out of the generic list of details. */
const SHOWN_APART = ["authors", "title", "abstract", "keywords", "subjects", "journal", "year", "materials", "numerical", "doi", "url"];

/** @param {string} name @param {string[]} values */
const searchLinks = (name, values) =>
  joined(values.map((value) => h("a", { href: addressOf(`${name}:"${value.replace(/["“”*?\\]/g, " ")}"`) }, value)), "; ");

/** @param {string} label @param {() => Promise<unknown>} work */
export const action = (label, work) => form({ class: "action" }, work, h("button", {}, label));

/** @param {string} id @param {boolean} mayWrite */
async function versions(id, mayWrite) {
  /** @type {Version[]} */
  const all = (await get("record/history", { id })).versions;
  const restore = (/** @type {number} */ version) => change("POST", "record/restore", { id, version: String(version) }).then(() => location.reload());
  return [h("h2", {}, "Versions"), table("Versions", ["Version", "Time", "Change", "Title"], all.map(({ version, time, action: what, record }) => [
    version, new Date(time).toLocaleString(),
    [what, " ", mayWrite && version < all.length && what !== "deleted" && action(`Restore version ${version}`, () => restore(version))],
    record.title,
  ]).reverse())];
}

/** @param {View} view @param {Site} site @param {(view: View) => void} changed */
function readings(view, site, changed) {
  const mayWrite = site.library.writes !== "off";
  const terms = view.display.terms.map((shown, place) => {
    const { wording, quantity, property, value, term, remarks, reason, link_reasons } = shown;
    const { low, high, unit = "" } = view.terms[place] ?? {};
    return [
      wording,
      h("span", { title: sentence(reason) }, quantity),
      [h("a", { href: addressOf(`${queryName(quantity)}:${low}..${high}${queryUnit(unit)}`) }, value), remarks.length > 0 && ` (${remarks.join(", ")})`],
      h("span", { title: link_reasons.map(sentence).join("\n") }, joined([property, ...context(shown)], " · ")),
      h("code", {}, term.slice(quantity.length + 1)),
      ...(mayWrite ? [correction(view, "term", place, site, changed)] : []),
    ];
  });
  return [
    h("h2", {}, "Values"),
    terms.length ? table("Values", ["As written", "Quantity", "Value", "What it measures", "Inspec's form", ...(mayWrite ? ["Misread?"] : [])], terms) : h("p", { class: "quiet" }, "None was found."),
    mayWrite && addition(view, "term", changed),
    h("h2", {}, "Materials"),
    view.materials.length === 0 ? h("p", { class: "quiet" }, "None was found.") : h("ul", { class: "tags" }, view.materials.map((code, place) =>
      h("li", {}, h("a", { class: "material", href: addressOf(materialClause(code)) }, formula(code)), " ", mayWrite && correction(view, "material", place, site, changed)))),
    mayWrite && addition(view, "material", changed),
    corrections(view, mayWrite, changed),
  ];
}

/** @param {View} view */
function details({ record, display, elements }) {
  /** @type {[string, Child[]][]} */
  const rows = [
    ["DOI", display.doi_link ? [h("a", { href: display.doi_link }, record.doi)] : []],
    ["Link", display.link ? [h("a", { href: display.link }, display.link)] : []],
    ["Keywords", searchLinks("keyword", display.keywords)],
    ["Subjects", searchLinks("subject.exact", display.subjects)],
  ];
  for (const [name, values] of Object.entries(elements)) if (!SHOWN_APART.includes(name)) rows.push([sentence(name), joined(values, "; ")]);
  rows.push(["Origin", joined(record.origin ?? [], "; ")], ["Id", joined([record.id, ...(record.other_ids ?? [])], "; ")]);
  return h("dl", { class: "details" }, rows.filter(([, value]) => value.length).map(([name, value]) => [h("dt", {}, name), h("dd", {}, value)]));
}

/** @param {Site} site */
export async function recordView(site) {
  const [id, mayWrite] = [current().get("id") ?? "", site.library.writes !== "off"];
  /** @type {View} */
  let view;
  try {
    view = await get("record", { id });
  } catch (error) {
    if (!(error instanceof Refusal && error.status === 404)) throw error;
    return versions(id, mayWrite).then((list) => [heading("This record is deleted"), list], () => [heading("No such record"), problem(error)]);
  }
  const { record, display, version } = view;
  const [text, read] = [h("p", { class: "abstract" }), h("div", { tabindex: -1 })];
  /** @param {View} latest */
  function show(latest) {
    fill(text, marked(latest.display.abstract));
    fill(read, readings(latest, site, (next) => (show(next), read.focus({ preventScroll: true }))));
  }
  show(view);
  const cite = (/** @type {string} */ format) => download("export", new URLSearchParams({ id: record.id, format }));
  const remove = async () => {
    if (!confirm("Delete this record? Its versions stay, and can be restored.")) return;
    await change("DELETE", "record", { id: record.id, version: String(version) });
    location.reload();
  };
  return h("article", { class: "record" },
    h("h1", {}, title(display)),
    h("p", { class: "authors" }, searchLinks("author", display.authors)),
    h("p", { class: "quiet" }, joined([display.source, record.year], " · ")),
    text, details(view),
    h("div", { class: "row" }, action("Export as RIS", () => cite("ris")), action("Export as BibTeX", () => cite("bibtex")),
      mayWrite && version && [h("a", { class: "button", href: `/edit?${new URLSearchParams({ id: record.id })}` }, "Edit"), action("Delete", remove)]),
    read, version && (await versions(record.id, mayWrite)));
}
