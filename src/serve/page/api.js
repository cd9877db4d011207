// Calls the server.

import { dialog, field, form, h } from "./dom.js";

/** A search with a longer URL than this is sent as a POST form. */
export const LONGEST_ADDRESS = 6000;

export class Refusal extends Error {
  /** @param {number} status @param {{error: string, query?: string, start?: number, end?: number}} body */
  constructor(status, body) {
    super(body.error);
    this.status = status;
    this.place = body;
  }
}

/** @param {string} path @param {RequestInit} request */
export async function send(path, request) {
  const response = await fetch(`/api/${path}`, request).catch((error) => {
    throw request.signal?.aborted ? error : new Error("The server cannot be reached. Is numdex still running?");
  });
  if (response.ok) return response;
  throw new Refusal(response.status, await response.json().catch(() => ({ error: `The server answered ${response.status}.` })));
}

/** @param {string} path @param {URLSearchParams | Record<string, string>} given @param {AbortSignal} [signal] */
export function ask(path, given = {}, signal) {
  const body = new URLSearchParams(given);
  const isLong = String(body).length > LONGEST_ADDRESS;
  return isLong ? send(path, { method: "POST", body, signal }) : send(`${path}?${body}`, { signal });
}

/** @param {string} path @param {URLSearchParams | Record<string, string>} given @param {AbortSignal} [signal] */
export const get = async (path, given = {}, signal) => (await ask(path, given, signal)).json();

/** @returns {Record<string, string>} */
export function credentials() {
  const token = sessionStorage.getItem("token");
  return token ? { Authorization: `Bearer ${token}` } : {};
}

/** Prompts for the server's token. Resolves to whether the user entered one. */
export async function askForToken() {
  const input = h("input", { type: "password", required: true, pattern: "[!-~]+", autocomplete: "current-password" });
  const wasWrong = sessionStorage.getItem("token") !== null;
  sessionStorage.removeItem("token");
  await dialog("Changes need the server's token", (close) =>
    form({ class: "stack" }, async () => {
      sessionStorage.setItem("token", input.value);
      close();
    }, wasWrong && h("p", { class: "problem" }, "That was not the token."), field("Token", input), h("button", { class: "primary" }, "Go on")));
  return sessionStorage.getItem("token") !== null;
}

/**
 * Runs `work`. If the server demands a token, prompts the user for it and tries again.
 * @template T
 * @param {() => Promise<T>} work
 * @returns {Promise<T>}
 */
export async function withToken(work) {
  for (;;) {
    try {
      return await work();
    } catch (error) {
      if (!(error instanceof Refusal && error.status === 401 && (await askForToken()))) throw error;
    }
  }
}

/** @param {string} method @param {string} path @param {URLSearchParams | Record<string, string>} given @param {object} [content] */
export function change(method, path, given, content) {
  const request = () => ({ method, headers: credentials(), body: content && JSON.stringify(content) });
  return withToken(async () => (await send(`${path}?${new URLSearchParams(given)}`, request())).json());
}
