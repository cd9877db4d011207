// The URL holds the state of a search. This module reads and changes it, and keeps the numbered
// history.

/** The parameters that the server takes; the others say how the hits are shown. */
const SEARCH = ["q", "dialect", "filter", "set", "sort", "stated_only", "unit", "match"];
const MAX_HISTORY_LENGTH = 300;

/** The number of hits on a page. */
export const PAGE_SIZE = 20;

export const current = () => new URLSearchParams(location.search);

/** The parameters of the current search, with `more` added. @param {Record<string, string>} more */
export const searchParameters = (more = {}) =>
  new URLSearchParams([...[...current()].filter(([name]) => SEARCH.includes(name)), ...Object.entries(more)]);

/** @param {Record<string, string | string[] | null>} changes Null or an empty text removes a parameter. */
export function address(changes, start = current()) {
  for (const [name, value] of Object.entries({ page: null, ...changes })) {
    start.delete(name);
    for (const item of [value ?? []].flat()) if (item) start.append(name, item);
  }
  return `/?${start}`;
}

/** @param {string} query A native query. */
export const addressOf = (query) => `/?${new URLSearchParams({ q: query })}`;

/** @param {string} id */
export const recordAddress = (id) => `/record?${new URLSearchParams({ id })}`;

/** @param {string} filter @param {(old: string) => boolean} [isImplied] Whether the new filter makes an old one redundant. */
export function narrowed(filter, isImplied = () => false) {
  const kept = current().getAll("filter").filter((old) => old !== filter && !isImplied(old));
  return address({ filter: [...kept, filter] });
}

/** Shows another search without loading the page again. @param {string} target */
export function go(target) {
  if (target !== location.pathname + location.search) history.pushState(null, "", target);
  dispatchEvent(new Event("search"));
}

/** @returns {HistoryEntry[]} */
export function searches() {
  try {
    return JSON.parse(localStorage.getItem("history") ?? "[]");
  } catch {
    return [];
  }
}

/** @param {HistoryEntry[]} entries */
export function keep(entries) {
  try {
    localStorage.setItem("history", JSON.stringify(entries.slice(-MAX_HISTORY_LENGTH)));
    return true;
  } catch {
    return false;
  }
}

/** Adds a search to the history. Returns its number, or null if storage fails. @param {Results} results */
export function remember({ query, total, display }) {
  const [entries, statedOnly] = [searches(), current().get("stated_only") === "true"];
  const old = entries.find((entry) => entry.query === query && entry.statedOnly === statedOnly);
  const number = old?.number ?? (entries.at(-1)?.number ?? 0) + 1;
  const entry = { number, query, total, statedOnly, words: display.reading.join(" · "), address: `/?${searchParameters()}` };
  if (old) old.total = total;
  else entries.push(entry);
  return keep(entries) ? number : null;
}

/** The sets that `query` refers to, written out so that its URL works in any browser. @param {string} query */
export function setsFor(query) {
  const known = new Map(searches().map((entry) => [entry.number, `${entry.number}:${entry.query}`]));
  // Sets in the URL, as in a link from someone else, override those in the local history.
  for (const set of current().getAll("set")) known.set(parseInt(set), set);
  const isOnlyNumbers = /^(\d+|and|or|not|[\s()])+$/i.test(query) && /[a-z]/i.test(query);
  const single = [...query.matchAll(isOnlyNumbers ? /(\d+)/g : /(?:#|\b[SL])(\d+)\b/g)].map((match) => [match[1]]);
  const lists = [...query.matchAll(/\b(?:and|or)\/([\d,-]+)/gi)].flatMap((match) => (match[1] ?? "").split(","));
  const ranges = [...single, ...lists.map((range) => range.split("-"))];
  const isMeant = (/** @type {number} */ number) => ranges.some(([from, to]) => number >= Number(from) && number <= Number(to ?? from));
  return [...known].filter(([number]) => isMeant(number)).map(([, set]) => set);
}
