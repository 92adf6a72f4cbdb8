// The one way to the server: its public API, with the token where it wants one.

const TOKEN_KEY = "mmemu-token";

/** Tells "unauthorized", "unreachable", and "changed" after a call that may have changed things. */
export const news = new EventTarget();

/** A problem document. */
export class Problem extends Error {
  /** @param {number} status @param {string} detail @param {string} [pointer] */
  constructor(status, detail, pointer) {
    super(detail);
    this.status = status;
    this.pointer = pointer;
  }
}

export const hasToken = () => sessionStorage.getItem(TOKEN_KEY) !== null;

/** @param {string} token kept until the tab is closed */
export const setToken = (token) => sessionStorage.setItem(TOKEN_KEY, token);

/**
 * Relative to the page, which a proxy may have put under a prefix.
 * @param {string} path
 */
export const urlOf = (path) => new URL(`.${path}`, location.href).href;

/**
 * Leaves out parameters without a value.
 * @param {string} path @param {Query} query
 */
export function withQuery(path, query) {
  const given = Object.entries(query).filter(([, value]) => (value ?? "") !== "");
  const text = new URLSearchParams(given.map(([key, value]) => [key, String(value)])).toString();
  return text ? `${path}?${text}` : path;
}

/**
 * Throws a Problem for any status but 2xx; its status is 0 if the server did not answer.
 * @param {Call} call @param {AbortSignal} [signal]
 */
async function exchange({ method, path, body, file }, signal) {
  const headers = new Headers();
  if (hasToken()) headers.set("Authorization", `Bearer ${sessionStorage.getItem(TOKEN_KEY)}`);
  // Without the type that the browser guesses from its name: the server reads the contents.
  const options = { method, headers, signal, body: file ? file.slice() : JSON.stringify(body) };
  const response = await fetch(urlOf(path), options).catch(() => {
    signal?.throwIfAborted();
    news.dispatchEvent(new Event("unreachable"));
    throw new Problem(0, "the server does not answer");
  });
  if (response.ok) return response;
  if (response.status === 401) news.dispatchEvent(new Event("unauthorized"));
  const problem = await response.json().catch(() => ({}));
  throw new Problem(response.status, problem.detail ?? response.statusText, problem.pointer);
}

/**
 * @param {string} path @param {Query} query @param {AbortSignal} [signal]
 * @returns {Promise<any>}
 */
export async function get(path, query = {}, signal = undefined) {
  return (await exchange({ method: "GET", path: withQuery(path, query) }, signal)).json();
}

/**
 * As `get`, but null where there is no such thing.
 * @param {string} path @param {AbortSignal} signal
 */
export function find(path, signal) {
  return get(path, {}, signal).catch((error) => {
    if (error instanceof Problem && error.status === 404) return null;
    throw error;
  });
}

/** @param {Call} call @returns {Promise<any>} null for a reply without a body */
export async function send(call) {
  const response = await exchange(call);
  news.dispatchEvent(new Event("changed"));
  return response.status === 204 ? null : response.json();
}

/**
 * A plain link could not carry the token.
 * @param {Call} call @param {string} fileName
 */
export async function download(call, fileName) {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(await (await exchange(call)).blob());
  link.download = fileName;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
