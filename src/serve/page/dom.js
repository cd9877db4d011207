// Builds elements. Every string becomes a text node, so a record's text can never be markup.

/**
 * @template {Element} E
 * @param {E} element
 * @param {Record<string, unknown>} attributes A function, as for `onclick`, is added as an event listener.
 * @param {Child[]} children
 */
function populate(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(name.slice(2), (event) => value(event));
    else if (value === true) element.setAttribute(name, "");
    else if (value !== false && value != null) element.setAttribute(name, String(value));
  }
  return fill(element, children);
}

/**
 * @template {keyof HTMLElementTagNameMap} T
 * @param {T} tag
 * @param {Record<string, unknown>} attributes
 * @param {Child[]} children
 */
export const h = (tag, attributes = {}, ...children) => populate(document.createElement(tag), attributes, children);

/**
 * @template {keyof SVGElementTagNameMap} T
 * @param {T} tag
 * @param {Record<string, unknown>} attributes
 * @param {Child[]} children
 */
export const svg = (tag, attributes = {}, ...children) =>
  populate(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

/**
 * Replaces an element's children.
 * @template {Element} E
 * @param {E} element
 * @param {Child[]} children
 */
export function fill(element, ...children) {
  const all = document.createDocumentFragment();
  /** @param {Child} child */
  const add = (child) => {
    if (Array.isArray(child)) child.forEach(add);
    else if (child != null && child !== false) all.append(child instanceof Node ? child : String(child));
  };
  add(children);
  element.replaceChildren(all);
  return element;
}

/** @param {string} label @param {HTMLElement} control @param {string} [hint] */
export const field = (label, control, hint) =>
  h("label", { class: "field" }, h("span", {}, label, hint && h("small", {}, ` ${hint}`)), control);

/** @param {Child} label @param {() => unknown} onclick @param {Record<string, unknown>} attributes */
export const button = (label, onclick, attributes = {}) => h("button", { type: "button", onclick, ...attributes }, label);

/** @param {string[][]} choices Pairs of a value and its label. @param {string | null} [chosen] */
export const options = (choices, chosen) =>
  choices.map(([value, label]) => h("option", { value, selected: value === chosen }, label ?? value));

/** @param {string} label @param {string[]} headings @param {Child[][]} rows */
export const table = (label, headings, rows) =>
  h("div", { class: "scroller", role: "group", "aria-label": label, tabindex: 0 },
    h("table", {},
      h("thead", {}, h("tr", {}, headings.map((heading) => h("th", { scope: "col" }, heading)))),
      h("tbody", {}, rows.map((cells) => h("tr", {}, cells.map((cell) => h("td", {}, cell)))))));

/** @param {Child[]} parts @param {string} between */
export const joined = (parts, between) => parts.filter(Boolean).map((part, place) => [place > 0 && between, part]);

/** @param {number} count */
export const figure = (count) => count.toLocaleString("en");

/** @param {number} count @param {string} noun */
export const counted = (count, noun) => `${figure(count)} ${noun}${count === 1 ? "" : "s"}`;

/** @param {string} text */
export const sentence = (text) => text.replace(/^[a-z](?=[a-z ])/, (first) => first.toUpperCase());

/** Formats a message, turning text in backticks into code elements. @param {string} text */
export const message = (text) => sentence(text).split("`").map((part, place) => (place % 2 ? h("code", {}, part) : part));

/** @param {unknown} error */
export const problem = (error) =>
  h("p", { class: "problem", role: "alert" }, message(error instanceof Error ? error.message : String(error)));

/** Announces a text to screen readers. @param {string} text */
export function announce(text) {
  document.getElementById("announcer")?.replaceChildren(text);
}

/** @param {string} title */
export function heading(title) {
  document.title = `${title} · numdex`;
  return h("h1", {}, title);
}

/**
 * A form that runs `work` on submit and shows any error. Submits are ignored while `work` runs.
 * @param {Record<string, unknown>} attributes
 * @param {() => Promise<unknown>} work
 * @param {Child[]} children
 */
export function form(attributes, work, ...children) {
  const outcome = h("div", { class: "outcome" });
  const element = h("form", attributes, children, outcome);
  element.addEventListener("submit", async (event) => {
    event.preventDefault();
    if (element.ariaBusy === "true") return;
    element.ariaBusy = "true";
    fill(outcome);
    await work().catch((error) => fill(outcome, problem(error)));
    element.ariaBusy = "false";
  });
  return element;
}

/** @param {string} title @param {(close: () => void) => Child} content @returns {Promise<void>} Resolves when the dialog is closed. */
export function dialog(title, content) {
  const element = h("dialog", { "aria-label": title });
  const close = () => element.close();
  document.body.append(fill(element, h("h2", {}, title), content(close), button("×", close, { class: "close", "aria-label": "Close" })));
  element.showModal();
  return new Promise((resolve) => element.addEventListener("close", () => resolve(element.remove())));
}

/**
 * Makes a row of controls a single tab stop, within which the arrow keys move the focus.
 * @param {(HTMLElement | SVGElement)[]} items
 * @param {(place: number, event: KeyboardEvent) => void} [moved]
 */
export function roving(items, moved) {
  items.forEach((item, place) => {
    item.tabIndex = place === 0 ? 0 : -1;
    item.addEventListener("keydown", (event) => {
      if (!(event instanceof KeyboardEvent) || event.altKey) return;
      const next = { ArrowLeft: place - 1, ArrowRight: place + 1, Home: 0, End: items.length - 1 }[event.key];
      if (next === undefined || !items[next]) return;
      event.preventDefault();
      item.tabIndex = -1;
      items[next].tabIndex = 0;
      items[next].focus();
      moved?.(next, event);
    });
  });
}
