// The curl line that does what a button does.

import { hasToken, urlOf } from "./api.js";
import { div, h } from "./dom.js";
import { copyButton } from "./widgets.js";

/**
 * For a POSIX shell.
 * @param {string} word
 */
const quoted = (word) => (/^[\w./:-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`);

/**
 * A secret is left to a variable of the shell: `k` to $K.
 * @param {Json} body @param {string[]} secrets keys of the body
 */
function bodyWord(body, secrets) {
  const text = JSON.stringify(body, (key, value) => (secrets.includes(key) ? "" : value));
  const filled = (/** @type {string} */ word, /** @type {string} */ key) =>
    word.replace(`"${key}":""`, () => `"${key}":"'"$${key.toUpperCase()}"'"`);
  return secrets.reduce(filled, quoted(text));
}

/** @param {Call} call @param {string} [fileName] where the reply goes */
export function curlLine({ method, path, body, file, secrets = [] }, fileName) {
  const words = ["curl"];
  if (method !== "GET") words.push("-X", method);
  words.push(quoted(urlOf(path)));
  if (hasToken()) words.push('-H "Authorization: Bearer $MMEMU_TOKEN"');
  if (body !== undefined) words.push("-d", bodyWord(body, secrets));
  if (file) words.push("--data-binary", quoted(`@${file.name}`));
  if (fileName) words.push("-o", quoted(fileName));
  return words.join(" ");
}

/** @param {string} line */
export const shellBox = (line) => div("shell", h("code", {}, line), copyButton());
