// Makes a call, and shows its outcome and its curl line at the foot of the page.

import { download, send, withQuery } from "./api.js";
import { curlLine, shellBox } from "./curl.js";
import { byId, span, update } from "./dom.js";
import { cause, duration, joined } from "./format.js";
import { currentRoute } from "./route.js";
import { badge, button, toneOf } from "./widgets.js";

let latest = 0;
let shownResult = "";
let shownAt = "";

/** The outcome belongs to the present place, to which its call may have led. */
export function keepOutcome() {
  shownAt = currentRoute().path;
}

/** In another place it would read as the outcome of what is shown there. */
export function dropOutcomeOfElsewhere() {
  if (shownResult !== "pending" && shownAt !== currentRoute().path) byId("outcome").hidden = true;
}

/** For when what a call has started has failed since. */
export function dropSuccess() {
  if (toneOf(shownResult) === "good") byId("outcome").hidden = true;
}

/**
 * @param {string} name @param {string} line @param {Promise<any>} work
 * @returns {Promise<{reply?: any, error?: import("./api.js").Problem}>}
 */
async function report(name, line, work) {
  const bar = byId("outcome");
  const number = ++latest;
  const show = (/** @type {string} */ result, text = "") => {
    if (number !== latest) return;
    const close = button("×", () => (bar.hidden = true), { look: "quiet", name: "Dismiss" });
    update(bar, badge(result), span("what", joined(name, text)), shellBox(line), close);
    bar.hidden = false;
    shownResult = result;
    keepOutcome();
  };
  show("pending");
  try {
    const reply = await work;
    const took = reply?.result && duration(reply.duration_ms);
    const echoes = reply?.sent > 0 && `${reply.received} of ${reply.sent} answered`;
    show(reply?.result ?? "done", joined(cause(reply?.cause), reply?.detail, echoes, took));
    return { reply };
  } catch (thrown) {
    const error = /** @type {import("./api.js").Problem} */ (thrown);
    show("error", error.message);
    return { error };
  }
}

/** @param {string} name @param {Call} call */
export const run = (name, call) => report(name, curlLine(call), send(call));

/** @param {Query} filter of the journal */
export function captureButton(filter) {
  const call = { method: "GET", path: withQuery("/v1/trace.pcapng", filter) };
  const fileName = `${["mmemu", ...Object.entries(filter).flat()].join("-")}.pcapng`;
  const save = () => report("Capture", curlLine(call, fileName), download(call, fileName));
  return button("Download capture", save, { key: "c", look: "small" });
}
