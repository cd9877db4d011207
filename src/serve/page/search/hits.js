// The list of hits, and which of them are ticked.

import { h, joined } from "./dom.js";
import { PAGE_SIZE, current, narrowed, recordAddress } from "./state.js";

const MAX_AUTHORS = 4;
const MAX_TERMS = 4;
const MAX_MATERIALS = 4;

/** @param {Piece[]} pieces */
export const marked = (pieces) => pieces.map(({ text, mark }) => (mark ? h("mark", { class: mark }, text) : text));

/** @param {Display} display */
export const title = (display) => (display.title.length ? marked(display.title) : "(no title)");

/** @param {string} code */
export const materialClause = (code) => `material:"${code}"`;

/** Renders a formula with its counts, but not its charges, as subscripts. @param {string} code */
export const formula = (code) => code.split(/(?<=[A-Z][a-z]?|\))(\d+(?:\.\d+)?)(?![\d+])/).map((part, place) => (place % 2 ? h("sub", {}, part) : part));

/** The ticked ids, which are kept until the search changes. @param {string} query */
export function ticked(query) {
  const stored = JSON.parse(sessionStorage.getItem("ticked") ?? "{}");
  /** @type {Set<string>} */
  const ids = new Set(stored.query === query ? stored.ids : []);
  return { ids, save: () => sessionStorage.setItem("ticked", JSON.stringify({ query, ids: [...ids] })) };
}

/** What follows a value: its material and its conditions. @param {ShownTerm} term */
export const context = ({ material, conditions }) => [...(material ? [formula(material)] : []), ...conditions];

/** The author's wording beside the converted value and what it measures. @param {ShownTerm} shown */
function termLine(shown) {
  const { wording, name, value, term, remarks } = shown;
  const isSame = wording.replace(/\s/g, "").normalize("NFKC") === value.replace(/\s/g, "").normalize("NFKC");
  return h("li", { class: "term", title: term },
    !isSame && [h("span", { class: "wording" }, wording), " → "], `${name} `, h("b", {}, value),
    remarks.length > 0 && h("span", { class: "wording" }, ` (${remarks.join(", ")})`),
    context(shown).map((part) => [" · ", part]));
}

/** @param {Paper} paper @param {Display} display @param {HTMLElement} tick @param {number} rank */
function hit(paper, display, tick, rank) {
  const authors = display.authors.slice(0, MAX_AUTHORS).join("; ") + (display.authors.length > MAX_AUTHORS ? " et al." : "");
  const terms = [...new Map(display.terms.map((term) => [[term.term, term.property, term.material, term.conditions].join(), term])).values()];
  const codes = (paper.material_codes ?? []).slice(0, MAX_MATERIALS);
  return h("li", { class: "hit" },
    h("label", { class: "rank" }, tick, h("span", { "aria-hidden": "true" }, rank)),
    h("div", {},
      h("h3", {}, h("a", { href: recordAddress(paper.id) }, title(display))),
      h("p", { class: "byline" }, joined([authors, paper.year, display.source, paper.origin?.includes("local") && paper.id, display.corrections.length > 0 && "corrected"], " · ")),
      display.abstract.length > 0 && h("p", { class: "snippet" }, marked(display.abstract)),
      terms.length + codes.length > 0 && h("ul", { class: "tags" },
        terms.slice(0, MAX_TERMS).map(termLine),
        terms.length > MAX_TERMS && h("li", { class: "quiet" }, `and ${terms.length - MAX_TERMS} more`),
        codes.map((code) => h("li", {}, h("a", { class: "material", href: narrowed(materialClause(code)), "aria-label": `Narrow to the material ${code}` }, formula(code)))))));
}

/** @param {Results} found @param {ReturnType<typeof ticked>} ticks @param {() => void} changed */
export function hitList({ hits, display }, ticks, changed) {
  const first = ((parseInt(current().get("page") ?? "") || 1) - 1) * PAGE_SIZE + 1;
  return h("ol", { class: "hits", start: first }, hits.map((paper, place) => {
    const tick = h("input", { type: "checkbox", checked: ticks.ids.has(paper.id), "aria-label": `Tick hit ${first + place}` });
    tick.addEventListener("change", () => {
      if (tick.checked) ticks.ids.add(paper.id);
      else ticks.ids.delete(paper.id);
      ticks.save();
      changed();
    });
    const shown = display.hits[place];
    return shown && hit(paper, shown, tick, first + place);
  }));
}
