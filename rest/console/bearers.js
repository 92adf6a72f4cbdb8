// A UE's bearers, with the dedicated ones under their default bearers.

import { div, h, span } from "./dom.js";
import { count, joined, rate } from "./format.js";
import { badge, facts, mono } from "./widgets.js";

const ARROWS = new Map([
  ["downlink", "↓"],
  ["uplink", "↑"],
]);
const PROTOCOLS = new Map([
  [1, "ICMP"],
  [6, "TCP"],
  [17, "UDP"],
  [50, "ESP"],
  [58, "ICMPv6"],
]);

/** @param {number | undefined} down @param {number | undefined} up */
export const rates = (down, up) => down !== undefined && `↓ ${rate(down)}  ↑ ${rate(up ?? 0)}`;

/**
 * The whole filter is in the tooltip.
 * @param {Bearer["tft"][number]} filter
 */
function filterLine(filter) {
  const {
    direction,
    protocol,
    remote_address: address,
    remote_port: port,
    local_port: local,
  } = filter;
  const parts = [
    ARROWS.get(String(direction)) ?? "↕",
    PROTOCOLS.get(Number(protocol)) ?? protocol,
    address,
    port && `port ${port}`,
    local && `local ${local}`,
  ];
  const text = parts.filter(Boolean).join(" ");
  return h("div", { title: JSON.stringify(filter, null, 1) }, text);
}

/** @param {Bearer} bearer @param {Child} buttons */
function card(bearer, buttons) {
  const { qos, ambr, uplink, downlink } = bearer;
  const addresses = [bearer.ipv4, bearer.ipv6].map((each) => each && div("", mono(each)));
  const traffic = `↓ ${count(downlink.packets)}  ↑ ${count(uplink.packets)}`;
  return div(
    "bearer",
    div(
      "name",
      span("ebi", `EBI ${bearer.ebi}`),
      span("kind", joined(bearer.apn, `QCI ${qos.qci}`)),
      badge(bearer.state),
    ),
    facts([
      ["PDN", addresses.some(Boolean) ? addresses : bearer.pdn_type],
      ["AMBR", rates(ambr?.dl, ambr?.ul)],
      ["MBR", rates(qos.mbr_dl, qos.mbr_ul)],
      ["GBR", rates(qos.gbr_dl, qos.gbr_ul)],
      ["TFT", bearer.tft.length > 0 && bearer.tft.map(filterLine)],
      ["Packets", uplink.packets + downlink.packets > 0 && traffic],
    ]),
    div("controls", buttons),
  );
}

/**
 * @param {Bearer[]} bearers @param {(bearer: Bearer) => Child} buttonsOf
 * @param {number | null} parent @returns {Child}
 */
export function bearerTree(bearers, buttonsOf, parent = null) {
  const items = bearers
    .filter((bearer) => bearer.linked_ebi === parent)
    .map((bearer) =>
      h(
        "li",
        {},
        card(bearer, buttonsOf(bearer)),
        parent === null && bearerTree(bearers, buttonsOf, bearer.ebi),
      ),
    );
  return items.length > 0 && h("ul", { class: "bearers" }, items);
}
