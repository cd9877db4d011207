// One quantity or property against another or against the year; each point leads to its record.

import { get } from "./api.js";
import { counted, field, figure, fill, h, options, problem, roving, svg } from "./dom.js";
import { address, current, go, recordAddress, searchParameters } from "./state.js";

const HEIGHT = 340;
const MARGIN = { left: 76, right: 40, top: 10, bottom: 28 };

/** Maps a value to a coordinate between `start` and `end`. @param {Axis} axis @param {number} start @param {number} end */
function scale({ log, low, high }, start, end) {
  const stretch = log ? Math.log : Number;
  return (/** @type {number} */ value) =>
    start + ((end - start) * (stretch(Math.min(high, Math.max(low, value))) - stretch(low))) / (stretch(high) - stretch(low));
}

/** @param {Scatter} data @param {number} width */
function plot({ total, paired_only, axes: [across, up], points }, width) {
  if (!across || !up) return h("p", { class: "quiet" }, paired_only ? "No hit gives one as a condition of the other." : "No hit has both.");
  const [x, y] = [scale(across, MARGIN.left, width - MARGIN.right), scale(up, HEIGHT - MARGIN.bottom, MARGIN.top)];
  const plotted = new Set(points.map(({ id }) => id)).size;
  const part = plotted < total ? `${figure(plotted)} of ${counted(total, "hit")} with both` : `${counted(total, "hit")} with both`;
  const hasPairs = points.some(({ paired }) => paired);
  const usual = [`${part}.`, hasPairs && "A filled point is a value at its own condition.",
    points.some(({ paired }) => !paired) && `A ${hasPairs ? "hollow " : ""}point is a record's first matching value of each; the two may describe different things.`,
  ].filter(Boolean).join(" ");
  const readout = h("p", { class: "readout" }, usual);
  const placed = points.flatMap(({ id, title, paired, values: [a, b] }, place) => {
    if (!a || !b) return [];
    // Papers of one year are spread a little, so that they do not hide each other.
    const shift = across.name === "year" ? (((place * 0.618) % 1) - 0.5) * 0.5 * (x(across.low + 1) - x(across.low)) : 0;
    const [x1, x2, y1, y2] = [x(a.low) + shift, x(a.high) + shift, y(b.low), y(b.high)];
    const [cx, cy, label] = [(x1 + x2) / 2, (y1 + y2) / 2, `${b.label}, ${a.label}: ${title}`];
    const showReadout = () => fill(readout, h("b", {}, `${b.label} · ${a.label}`), ` ${title}`);
    const link = svg("a", { href: recordAddress(id), "aria-label": label, onpointerenter: showReadout, onfocus: showReadout },
      (x1 !== x2 || y1 !== y2) && svg("path", { d: `M${x1} ${cy}H${x2}M${cx} ${y1}V${y2}` }), svg("circle", { cx, cy, r: 4, class: hasPairs && !paired ? "hollow" : null }));
    return [{ cx, link }];
  });
  const links = placed.sort((a, b) => a.cx - b.cx).map(({ link }) => link);
  roving(links);
  const picture = svg("svg", { viewBox: `0 0 ${width} ${HEIGHT}`, role: "group", "aria-label": `${up.name} against ${across.name}. Arrow keys move between points.`, onpointerleave: () => fill(readout, usual) },
    svg("g", { class: "grid", "aria-hidden": "true" },
      across.ticks.filter((_, place) => width > 480 || place % 2 === 0).map(({ value, label }) => [
        svg("path", { d: `M${x(value)} ${MARGIN.top}V${HEIGHT - MARGIN.bottom}` }),
        svg("text", { x: x(value), y: HEIGHT - 8, "text-anchor": "middle" }, label)]),
      up.ticks.map(({ value, label }) => [
        svg("path", { d: `M${MARGIN.left} ${y(value)}H${width - MARGIN.right}` }),
        svg("text", { x: MARGIN.left - 8, y: y(value) + 4, "text-anchor": "end" }, label)])),
    links);
  return [picture, readout];
}

/** @param {Mentioned[]} quantities @param {AbortSignal} signal */
export function scatter(quantities, signal) {
  const chosen = { x: current().get("x") ?? "year", y: current().get("y") ?? "year" };
  /** @param {"x" | "y"} side */
  function choice(side) {
    const names = new Set(["year", ...quantities.map(({ quantity }) => quantity), chosen[side]]);
    const select = h("select", { onchange: () => go(address({ [side]: select.value })) }, options([...names].map((name) => [name, name.replaceAll('"', "")]), chosen[side]));
    return select;
  }
  const inside = h("div", { class: "plot" });
  get("scatter", searchParameters(chosen), signal).then(
    (data) => fill(inside, plot(data, Math.max(300, inside.clientWidth))), (error) => fill(inside, problem(error)));
  return h("section", { class: "scatter", "aria-label": "Scatter plot" },
    h("div", { class: "row" }, field("Plot", choice("y")), field("against", choice("x")), h("a", { href: address({ x: null, y: null }) }, "Close the plot")),
    inside);
}
