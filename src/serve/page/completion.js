// Completes the word at the caret to a quantity, a field or a unit.

const FIELDS = ["title", "abstract", "keyword", "subject", "author", "source", "year", "material", "element", "class", "doi", "origin", "has"];
const MAX_COMPLETIONS = 8;

/** @typedef {{text: string, hint: string, start: number}} Completion */

/** @param {string} name */
export const queryName = (name) => name.replace(/[\s,()-]+/g, " ").trim().replaceAll(" ", "_");

/** A unit as it follows a number in a query. The `1` that stands for no unit would be read as a digit. @param {string} unit */
export const queryUnit = (unit) => (unit === "1" ? "" : unit);

/** Finds a quantity by its name or by a lead-in. @param {Quantity[]} quantities @param {string} name */
export function quantityNamed(quantities, name) {
  const isMatch = (/** @type {string} */ candidate) => queryName(candidate).toLowerCase() === queryName(name).toLowerCase();
  return quantities.find((quantity) => isMatch(quantity.name)) ?? quantities.find((quantity) => [...quantity.use_for, ...quantity.see_from].some(isMatch));
}

/** @param {string} before The text up to the caret. @param {Quantity[]} quantities @returns {Completion[]} */
export function completions(before, quantities) {
  const [, name, typed] = /([a-z_-]+)(?:\.\w+)?[:<>=]+\S*\d ?([\p{L}°%/]*)$/iu.exec(before.slice(-200)) ?? [];
  const quantity = name && quantityNamed(quantities, name);
  if (quantity && typed !== undefined && !before.endsWith(" ") && !/\d \S+$/.test(before)) {
    const plain = (/** @type {string} */ unit) => unit.replace("µ", "u").toLowerCase();
    const units = quantity.units.filter((unit) => queryUnit(unit) && !unit.includes(" ") && plain(unit).startsWith(plain(typed)));
    if (units.includes(typed)) return [];
    return units.slice(0, 14).map((text) => ({ text, hint: `unit of ${quantity.name}`, start: before.length - typed.length }));
  }
  const [, has, word] = /(?:^|[\s(])(has:)?([a-z_]{2,})$/i.exec(before.slice(-200)) ?? [];
  if (!word || before.split('"').length % 2 === 0) return [];
  const choices = [
    ...quantities.map((entry) => [entry.name, queryUnit(entry.unit) ? `quantity, in ${entry.unit}` : "quantity"]),
    ...(has ? [] : FIELDS.map((field) => [field, "field"])),
    ...quantities.flatMap((entry) => entry.use_for.map((synonym) => [synonym, `searched as ${entry.name}`])),
  ];
  return choices
    .map(([label = "", hint = ""]) => ({ text: queryName(label) + (has ? "" : ":"), hint, start: before.length - word.length }))
    .filter(({ text }) => text.toLowerCase().startsWith(word.toLowerCase()))
    .slice(0, MAX_COMPLETIONS);
}
