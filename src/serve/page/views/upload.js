// Sends export files to the library, and follows each import.

import { Refusal, change, credentials, get, withToken } from "./api.js";
import { announce, counted, field, figure, fill, form, h, heading, message, problem } from "./dom.js";
import { addressOf } from "./state.js";

const POLL_MS = 300;

/** Uses XMLHttpRequest because fetch does not report upload progress. @param {File} file @param {boolean} keep @param {HTMLProgressElement} bar @returns {Promise<Import>} */
function transfer(file, keep, bar) {
  return new Promise((resolve, reject) => {
    const request = new XMLHttpRequest();
    request.open("POST", `/api/imports?${new URLSearchParams({ name: file.name, keep_duplicates: String(keep) })}`);
    request.responseType = "json";
    for (const [name, value] of Object.entries(credentials())) request.setRequestHeader(name, value);
    request.upload.onprogress = ({ loaded, total }) => (bar.value = loaded / (total || 1));
    request.onload = () => (request.status === 202 ? resolve(request.response) : reject(new Refusal(request.status, request.response ?? { error: "The upload failed." })));
    request.onerror = () => reject(new Error("The upload was broken off. A file may have 1 GiB at most."));
    request.send(file);
  });
}

/** @param {File} file @param {boolean} keep @param {HTMLElement} report */
async function upload(file, keep, report) {
  const [bar, status] = [h("progress", { value: 0, "aria-label": `Progress of ${file.name}` }), h("p", {}, "Sending…")];
  report.append(bar, status);
  let job = await withToken(() => transfer(file, keep, bar));
  while (job.state === "running") {
    bar.value = job.bytes_read / (job.bytes || 1);
    fill(status, `Importing: ${counted(job.records_read, "record")} read…`);
    await new Promise((resolve) => setTimeout(resolve, POLL_MS));
    job = await get("imports", { id: String(job.id) });
  }
  if (!job.counts) throw new Error(job.error);
  const summary = Object.entries(job.counts).map(([what, count]) => `${figure(count)} ${what}`).join(", ");
  announce(`${file.name}: ${summary}`);
  const more = job.message_count - job.messages.length;
  return [h("p", {}, summary), job.message_count > 0 && h("ul", { class: "messages" }, job.messages.map((text) => h("li", {}, message(` ${text}`))), more > 0 && h("li", {}, `and ${figure(more)} more`))];
}

/** @param {Site} site */
export function uploadView({ library }) {
  const top = heading("Upload an export file");
  if (library.writes === "off") return [top, problem("This server is read-only.")];
  const [files, keep, reports] = [h("input", { type: "file", multiple: true, required: true }), h("input", { type: "checkbox" }), h("div")];
  async function start() {
    // Check the token with an empty request first, so that a large file is not sent only to be
    // refused.
    if (library.writes === "token") await change("POST", "imports", {}).catch((error) => { if (error.status !== 400) throw error; });
    for (const file of files.files ?? []) {
      const report = h("div");
      reports.prepend(h("section", { class: "card" }, h("h2", {}, file.name), report));
      fill(report, await upload(file, keep.checked, report).catch(problem));
    }
    files.value = "";
  }
  return [top,
    h("p", { class: "quiet" }, "RIS, BibTeX, CSV, Excel, MARC, and the exports of Scopus, Web of Science, IEEE Xplore, PubMed, EndNote and Zotero. A record replaces the one with the same id."),
    form({ class: "stack" }, start, field("Files", files), h("label", { class: "tick" }, keep, "Do not merge the same paper from different databases"), h("button", { class: "primary" }, "Import")),
    reports, h("p", {}, h("a", { href: addressOf("*") }, "Browse the library"))];
}
