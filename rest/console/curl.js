// The curl line that does what a button does.

import { hasToken, urlOf } from "./api.js";
import { div, h } from "./dom.js";
import { copyButton } from "./widgets.js";

/**
 * For a POSIX shell.
 * @param {string} word
 */
const quoted = (word) => (/^[\w./:-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`);

/** @param {Call} call @param {string} [fileName] where the reply goes */
export function curlLine({ method, path, body }, fileName) {
  const words = ["curl"];
  if (method !== "GET") words.push("-X", method);
  words.push(quoted(urlOf(path)));
  if (hasToken()) words.push('-H "Authorization: Bearer $MMEMU_TOKEN"');
  if (body !== undefined) words.push("-d", quoted(JSON.stringify(body)));
  if (fileName) words.push("-o", quoted(fileName));
  return words.join(" ");
}

/** @param {string} line */
export const shellBox = (line) => div("shell", h("code", {}, line), copyButton());
