// Draws one rung of the ladder.

import { div, h, span } from "./dom.js";
import { cause, clock, duration, joined, millisecondsBetween, title } from "./format.js";
import { toneOf } from "./widgets.js";

/** @param {JournalEvent} event */
const ebiOf = ({ ebi }) => ebi !== undefined && `EBI ${ebi}`;

/** @type {Record<string, (event: JournalEvent) => [look: string, text: string]>} */
const NOTES = {
  state: (event) => ["state", `${ebiOf(event) || title(event.machine)} → ${event.to}`],
  timer: ({ timer = "", expiry, last }) => [
    "timer",
    joined(`${title(timer)} expired`, expiry !== 1 && `expiry ${expiry}`, last && "the last"),
  ],
  procedure: ({ procedure, result = "", cause: why, duration_ms: ms = 0 }) => [
    `result ${toneOf(result)}`,
    joined(`${title(procedure)}: ${result}`, cause(why), duration(ms)),
  ],
  rule: ({ rule, action, message }) => ["hit", `Rule ${rule}: ${action} · ${title(message)}`],
  data: (event) => [
    "state",
    joined(`${title(event.direction)} data`, ebiOf(event), `${event.size} octets`),
  ],
  notice: ({ level = "", text = "" }) => [`result ${toneOf(level)}`, text],
};

/** @param {JournalEvent} event */
function note(event) {
  const [look, text] = NOTES[event.type]?.(event) ?? ["state", event.type];
  const lane = event.side === "mme" ? "mme" : event.imsi ? "ue" : "enb";
  return div(`note at-${lane}`, span(`mark ${look}`, text));
}

/**
 * The innermost layer of a short message, and its text.
 * @param {any} sms
 */
function smsOf(sms) {
  const { text, message } = sms.rp?.tp ?? {};
  const name = text === undefined ? (sms.rp?.message ?? sms.message) : message;
  return joined(name.toUpperCase(), cause(sms.rp?.cause ?? sms.cause), text && `“${text}”`);
}

/**
 * The bearer, the cause and the short message, where it has them.
 * @param {JournalEvent} nas
 */
function asideOf(nas) {
  const { cause: why, sms } = /** @type {{cause?: Json, sms?: Json}} */ (nas.fields ?? {});
  const text = why && typeof why === "object" ? cause(/** @type {any} */ (why)) : why;
  return joined(ebiOf(nas), text ? String(text) : "", sms ? smsOf(sms) : "");
}

/** @param {Rung} rung */
function arrow({ first, nas, s1ap, rrc, rule }) {
  const layer = nas ? "nas" : s1ap ? "s1ap" : "rrc";
  const main = nas ?? s1ap ?? first;
  const carrier = (/** @type {string} */ name, /** @type {string | undefined} */ text) =>
    span(`leg ${name} ${text ? "" : "unseen"}`, span("carrier", text));
  return div(
    `arrow ${layer} ${first.direction} ${rule?.action === "drop" ? "lost" : ""}`,
    div(
      "caption",
      span("name", layer === "rrc" ? main.message : title(main.message)),
      nas && asideOf(nas) && span("aside", asideOf(nas)),
      Boolean(main.retransmission) && span("mark timer", `retransmission ${main.retransmission}`),
      rule && span("mark hit", `Rule ${rule.rule}: ${rule.action}`),
    ),
    div(
      "shaft",
      nas ? [carrier("rrc", rrc?.message), carrier("s1ap", title(s1ap?.message))] : span("leg"),
    ),
  );
}

/** @param {Rung} rung @param {Rung | undefined} before @param {boolean} namesUe */
export function rungElement(rung, before, namesUe) {
  const { seq, time, imsi } = rung.first;
  const gap = before ? millisecondsBetween(before.first.time, time) : 0;
  return h(
    "div",
    { class: `rung ${gap >= 1000 ? "later" : ""}`, role: "button", tabindex: -1, "data-seq": seq },
    div("when", span("", clock(time)), span("gap", gap >= 0.001 && `+${duration(gap)}`)),
    namesUe && div("who", imsi),
    div("lanes", rung.note ? note(rung.note) : arrow(rung)),
  );
}
