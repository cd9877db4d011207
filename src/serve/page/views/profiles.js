// Saved searches.

import { change, get } from "./api.js";
import { dialog, field, form, h, heading, table } from "./dom.js";
import { action } from "./record.js";
import { address, searchParameters } from "./state.js";

/** Saves the current search. */
export function saveProfile() {
  const [name, fromNow] = [h("input", { required: true, maxlength: 100 }), h("input", { type: "checkbox", checked: true })];
  const save = async () => {
    await change("POST", "profiles", searchParameters({ name: name.value, from_now: String(fromNow.checked) }));
    location.assign("/profiles");
  };
  return dialog("Save as a profile", () => form({ class: "stack" }, save,
    field("Name", name), h("label", { class: "tick" }, fromNow, "Give only the hits that are added from now on"), h("button", { class: "primary" }, "Save")));
}

/** @param {Site} site */
export async function profilesView({ library }) {
  /** @type {Profile[]} */
  const profiles = (await get("profiles")).profiles;
  const rows = profiles.map(({ name, query, dialect, match_any, stated_only, units, sort, last_run }) => {
    const search = { q: query, dialect, unit: units, sort: sort === "relevance" ? null : sort, match: match_any ? "any" : null, stated_only: stated_only ? "true" : null };
    const fresh = (/** @type {string} */ format, /** @type {string} */ label) =>
      h("a", { href: `/api/profiles/new?${new URLSearchParams({ name, format })}`, "aria-label": `New hits of ${name} as ${label}` }, label);
    const remove = async () => confirm(`Remove the profile ${name}?`) && change("DELETE", "profiles", { name }).then(() => location.reload());
    return [
      [h("a", { href: address(search, new URLSearchParams()) }, name), h("br"), h("code", { class: "quiet" }, query)],
      last_run ? new Date(last_run).toLocaleString() : "never",
      h("div", { class: "row" }, fresh("atom", "Feed"), fresh("ris", "RIS"), fresh("text", "Text"), library.writes !== "off" && action("Remove", remove)),
    ];
  });
  return [
    heading("Profiles"),
    h("p", { class: "quiet" }, "A profile is a saved search that gives only what is new: the hits added since it was saved, or since ", h("code", {}, "numdex profile run"), " last drew them off."),
    rows.length ? table("Profiles", ["Profile", "Last run", "Get its new hits"], rows) : h("p", {}, "There are none yet. Run a search, and choose “Save as a profile”."),
  ];
}
