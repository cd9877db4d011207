// A histogram for each quantity or property. A click, a drag or the keyboard narrows the search to its bars.

import { get } from "./api.js";
import { queryName, queryUnit } from "./completion.js";
import { button, counted, figure, fill, h, problem, roving, sentence } from "./dom.js";
import { address, current, go, narrowed, searchParameters } from "./state.js";

/**
 * @param {{label: string, count: number}[]} bars
 * @param {string} label
 * @param {(first: number, last: number) => string} describe Labels a selection of two or more bars.
 * @param {(first: number, last: number) => void} choose
 */
export function barChart(bars, label, describe, choose) {
  const most = Math.max(...bars.map((bar) => bar.count));
  const readout = h("p", { class: "readout", "aria-live": "polite" });
  const barLabel = (/** @type {number} */ place) => `${bars[place]?.label}: ${counted(bars[place]?.count ?? 0, "hit")}`;
  /** Where a selection by dragging or with Shift began. @type {number | null} */
  let anchor = null;
  let wasDragged = false;
  const run = (/** @type {number} */ place) => /** @type {const} */ ([Math.min(anchor ?? place, place), Math.max(anchor ?? place, place)]);

  /** @param {number | null} place */
  function point(place) {
    const [first, last] = place === null ? [-1, -1] : run(place);
    buttons.forEach((barButton, at) => barButton.classList.toggle("chosen", at >= first && at <= last));
    fill(readout, place !== null && (first === last ? barLabel(place) : describe(first, last)));
  }

  const buttons = bars.map((bar, place) => {
    const column = h("span");
    column.style.height = bar.count ? `max(2px, ${(100 * bar.count) / most}%)` : "0";
    return button(column, () => wasDragged || (!bar.count && anchor === null) || choose(...run(place)), {
      class: "bar", "aria-label": barLabel(place), onfocus: () => point(place),
      onkeydown: (/** @type {KeyboardEvent} */ event) => {
        if (event.key !== "Enter" && event.key !== " ") anchor = event.shiftKey && event.key !== "Tab" ? (anchor ?? place) : null;
      },
    });
  });
  roving(buttons);

  const row = h("div", { class: "bars", role: "group", "aria-label": `${label}. Arrow keys move, Shift selects, Enter narrows.` }, buttons);
  /** @param {PointerEvent} event */
  function under({ clientX }) {
    const { left, width } = row.getBoundingClientRect();
    return Math.max(0, Math.min(bars.length - 1, Math.floor(((clientX - left) / width) * bars.length)));
  }
  row.addEventListener("pointermove", (event) => point(under(event)));
  row.addEventListener("pointerleave", (event) => event.buttons || point(null));
  row.addEventListener("focusout", () => point(null));
  row.addEventListener("pointerdown", (down) => {
    if (down.button !== 0) return;
    const drag = new AbortController();
    [anchor, wasDragged] = [under(down), false];
    addEventListener("pointermove", (event) => point(under(event)), drag);
    for (const name of /** @type {const} */ (["pointerup", "pointercancel"])) {
      addEventListener(name, (event) => {
        const [first, last] = run(under(event));
        drag.abort();
        [anchor, wasDragged] = [null, name === "pointerup" && first < last];
        if (wasDragged) choose(first, last);
      }, drag);
    }
  });
  return { row, readout };
}

/** @param {{share: number, label: string}[]} ticks `share` is the position as a fraction of the width. */
export const axis = (ticks) =>
  h("div", { class: "axis", "aria-hidden": "true" }, ticks.map(({ share, label }) => {
    const tick = h("span", { class: share < 0.08 ? "first" : share > 0.92 ? "last" : null }, h("span", {}, label));
    tick.style.left = `${100 * share}%`;
    return tick;
  }));

/** @param {Histogram} histogram */
function chart({ quantity, property, unit: symbol, records, log, bars, ticks }) {
  // In quotation marks a name is always a property, and "x" keeps its default unit from a plain number.
  const [name, unit] = property ? [`"${property}"`, queryUnit(symbol) || "x"] : [queryName(quantity), queryUnit(symbol)];
  const [title, plotted] = property ? [property, name] : [quantity, quantity];
  /** @param {number} first @param {number} last */
  function choose(first, last) {
    const [low, high] = [bars[first]?.low ?? null, bars[last]?.high ?? null];
    const range = (low === null ? "" : `>=${low}`) + (high === null ? "" : `<${high}`);
    const isWider = (/** @type {string} */ old) => {
      const [whole, from = -Infinity, to = Infinity] = /^(?=[<>])(?:>=([-+e.\d]+?))?(?:<([-+e.\d]+?))?$/.exec(old.startsWith(name) && old.endsWith(unit) ? old.slice(name.length, old.length - unit.length) : "") ?? [];
      return whole !== undefined && Number(from) <= (low ?? -Infinity) && Number(to) >= (high ?? Infinity);
    };
    go(narrowed((first === last && bars[first]?.filter) || (range ? name + range + unit : `has:${name}`), isWider));
  }
  /** @param {number} first @param {number} last */
  function describe(first, last) {
    const [from = "", to = ""] = [bars[first]?.label, bars[last]?.label];
    const withUnit = /^(\S+) to \S+ (.*)/.exec(from)?.slice(1).join(" ") ?? from.split(" to ")[0];
    const end = to.split(" to ")[1];
    if (bars[first]?.low === null) return end ? `below ${end}` : "any value";
    return end ? `${withUnit} to ${end}` : `${withUnit} or more`;
  }
  const { row, readout } = barChart(bars, `Histogram of ${title}`, describe, choose);
  bars.forEach((bar, place) => row.children[place]?.classList.toggle("open", bar.low === null || bar.high === null));
  const edges = [...bars.map((bar) => bar.low), bars.at(-1)?.high];
  return h("figure", { class: "histogram" },
    h("figcaption", {}, h("b", {}, sentence(title)), h("span", { class: "quiet" }, counted(records, "hit"), log && " · log"),
      h("a", { href: address({ y: plotted, x: current().get("x") === plotted ? null : current().get("x") }), "aria-label": `Plot ${title}` }, "Plot")),
    row, axis(ticks.map(({ value, label }) => ({ share: edges.indexOf(value) / bars.length, label }))), readout);
}

/** @param {Histograms} spread @param {AbortSignal} signal */
export function histograms({ quantities, histograms }, signal) {
  if (quantities.length === 0) return h("p", { class: "quiet" }, "None of these hits gives a value.");
  const charts = h("div", { class: "charts" }, histograms.map(chart));
  const others = quantities.filter(({ quantity }) => !histograms.some((shown) => !shown.property && shown.quantity === quantity));
  const more = others.map(({ quantity, records }) => {
    const item = h("li", {}, button([quantity, " ", h("span", { class: "quiet" }, figure(records))], async () => {
      /** @type {HTMLElement[]} */
      const added = await get("histograms", searchParameters({ quantity }), signal).then((reply) => reply.histograms.map(chart), (error) => [problem(error)]);
      charts.append(...added);
      added[0]?.querySelector("button")?.focus();
      item.remove();
    }, { "aria-label": `Show the histogram of ${quantity}, ${counted(records, "hit")}` }));
    return item;
  });
  return [
    h("p", { class: "quiet hint" }, "Click a bar, or drag across several."),
    charts,
    more.length > 0 && [h("h3", {}, "Also mentioned"), h("ul", { class: "mentioned" }, more)],
  ];
}
