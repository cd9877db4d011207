// The export button, for all hits or the ticked ones.

import { LONGEST_ADDRESS, ask } from "./api.js";
import { button, counted, figure, fill, form, h, options } from "./dom.js";
import { searchParameters } from "./state.js";

const FORMATS = [
  ["ris", "RIS"], ["bibtex", "BibTeX"], ["csv", "CSV"], ["xlsx", "Excel"], ["csl-json", "CSL-JSON"], ["marcxml", "MARCXML"],
  ["jsonl", "JSON Lines"], ["text", "Text"], ["atom", "Atom"], ["subfile", "Subfile"],
];
const VALUES = [["values:csv", "Values, CSV"], ["values:xlsx", "Values, Excel"], ["values:jsonl", "Values, JSON Lines"]];

/** @param {string} path @param {URLSearchParams} given */
export async function download(path, given) {
  const link = h("a", { href: `/api/${path}?${given}`, download: "" });
  // A plain link lets the browser stream a file of any size to disk. Fetch it into memory only if
  // the URL is too long for a link.
  if (link.href.length > LONGEST_ADDRESS) {
    const response = await ask(path, given);
    link.download = /filename="(.*)"/.exec(response.headers.get("Content-Disposition") ?? "")?.[1] ?? "";
    link.href = URL.createObjectURL(await response.blob());
  }
  link.click();
}

/** @param {Library} library @param {number} total @param {{ids: Set<string>, save: () => void}} ticks */
export function exportControls({ styles }, total, ticks) {
  const chosen = sessionStorage.getItem("format");
  const format = h("select", { "aria-label": "Export format", onchange: () => sessionStorage.setItem("format", format.value) },
    h("optgroup", { label: "Records" }, options(FORMATS, chosen)),
    h("optgroup", { label: "A row for each value" }, options(VALUES, chosen)),
    h("optgroup", { label: "Citation styles" }, options(styles.map((style) => [style]), chosen)));
  const start = h("button");
  const untick = button("Untick", () => {
    for (const tick of document.querySelectorAll(".hits input")) if (tick instanceof HTMLInputElement) tick.checked = false;
    ticks.ids.clear();
    ticks.save();
    refresh();
    start.focus();
  }, { class: "link" });

  function refresh() {
    fill(start, ticks.ids.size ? `Export ${figure(ticks.ids.size)} ticked` : `Export ${counted(total, "hit")}`);
    untick.hidden = ticks.ids.size === 0;
  }
  refresh();

  const element = form({ class: "export" }, () => {
    const given = searchParameters({ format: format.value.replace("values:", ""), values: String(format.value.startsWith("values:")) });
    for (const id of ticks.ids) given.append("id", id);
    return download("export", given);
  }, format, start, untick);
  return { element, refresh };
}
