// What could be meant by the word at the caret: a quantity, a field or a unit.

const FIELDS = ["title", "abstract", "keyword", "subject", "author", "source", "year", "material", "element", "class", "doi", "origin", "has"];
const MOST = 8;

/** @typedef {{text: string, hint: string, start: number}} Completion */

/** @param {string} name */
export const queryName = (name) => name.replace(/[\s,()-]+/g, " ").trim().replaceAll(" ", "_");

/** By its name or a lead-in. @param {Quantity[]} quantities @param {string} name */
export function quantityNamed(quantities, name) {
  const isIt = (/** @type {string} */ own) => queryName(own).toLowerCase() === queryName(name).toLowerCase();
  return quantities.find((own) => isIt(own.name)) ?? quantities.find((own) => [...own.use_for, ...own.see_from].some(isIt));
}

/** @param {string} before The text up to the caret. @param {Quantity[]} quantities @returns {Completion[]} */
export function completions(before, quantities) {
  const [, name, typed] = /([a-z_-]+)(?:\.\w+)?[:<>=]+\S*\d ?([\p{L}°%/]*)$/iu.exec(before.slice(-200)) ?? [];
  const quantity = name && quantityNamed(quantities, name);
  if (quantity && typed !== undefined && !before.endsWith(" ") && !/\d \S+$/.test(before)) {
    const plain = (/** @type {string} */ unit) => unit.replace("µ", "u").toLowerCase();
    const units = quantity.units.filter((unit) => !unit.includes(" ") && plain(unit).startsWith(plain(typed)));
    if (units.includes(typed)) return [];
    return units.slice(0, 14).map((text) => ({ text, hint: `unit of ${quantity.name}`, start: before.length - typed.length }));
  }
  const [, has, word] = /(?:^|[\s(])(has:)?([a-z_]{2,})$/i.exec(before.slice(-200)) ?? [];
  if (!word || before.split('"').length % 2 === 0) return [];
  const choices = [
    ...quantities.map((own) => [own.name, `quantity, in ${own.unit}`]),
    ...(has ? [] : FIELDS.map((own) => [own, "field"])),
    ...quantities.flatMap((own) => own.use_for.map((synonym) => [synonym, `searched as ${own.name}`])),
  ];
  return choices
    .map(([own = "", hint = ""]) => ({ text: queryName(own) + (has ? "" : ":"), hint, start: before.length - word.length }))
    .filter(({ text }) => text.toLowerCase().startsWith(word.toLowerCase()))
    .slice(0, MOST);
}
