// Asks for the bearer token.

import { hasToken, setToken } from "./api.js";
import { h, span } from "./dom.js";
import { openDialog } from "./widgets.js";

/**
 * Ends when the dialog closes.
 * @returns {Promise<void>}
 */
export function askForToken() {
  const input = h("input", {
    type: "password",
    autocomplete: "off",
    required: true,
    pattern: "[ -~]+",
  });
  const form = h(
    "form",
    { method: "dialog", onsubmit: () => setToken(input.value.trim()) },
    h("p", {}, "This server wants its bearer token. It stays in this tab, until you close that."),
    h("label", { class: "field" }, span("label", "Token"), input),
    hasToken() && h("p", { class: "error", role: "alert" }, "The server refused that token."),
    h("footer", {}, h("button", { class: "primary" }, "Unlock")),
  );
  const dialog = openDialog("Token needed", form);
  return new Promise((resolve) => dialog.addEventListener("close", () => resolve()));
}
