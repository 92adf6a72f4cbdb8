// One UE: its states, its bearers and its signalling.

import { addRule, attach, ueActions } from "./actions.js";
import { find, get } from "./api.js";
import { bearerTree } from "./bearers.js";
import { div, h, span, update } from "./dom.js";
import { actionButton } from "./form.js";
import { joined, tai } from "./format.js";
import { signalling } from "./ladder.js";
import { poll } from "./poll.js";
import { hasMme, pathOf } from "./server.js";
import { badge, enbLink, facts, heading, mono, panel, showErrorIn } from "./widgets.js";

/**
 * The list finds an IMSI of full length directly, and does not answer 404 until the UE comes.
 * @param {string} imsi @param {AbortSignal} signal @returns {Promise<Ue | undefined>}
 */
async function readUe(imsi, signal) {
  if (!hasMme() || imsi.length !== 15) return find(`${pathOf("ues")}/${imsi}`, signal);
  return (await get(pathOf("ues"), { imsi }, signal)).items[0];
}

/** @param {Ue} ue */
function contextOf(ue) {
  const { security, connection } = ue;
  const text = (/** @type {unknown} */ value) => (value ?? "") !== "" && mono(String(value));
  return facts([
    ["GUTI", text(ue.guti)],
    ["IMEISV", text(ue.imeisv)],
    ["TAI", text(tai(ue.tai))],
    ["Served by", enbLink(ue.enb)],
    ["MME UE ID", text(connection?.mme_ue_id)],
    ["eNB UE ID", text(connection?.enb_ue_id)],
    [
      "Security",
      security &&
        joined(security.ciphering, security.integrity, `KSI ${security.ksi}`).toUpperCase(),
    ],
    ["NAS COUNT", security && `UL ${security.uplink_count} · DL ${security.downlink_count}`],
    ["Reachability", ue.reachability],
    ["T3412", ue.t3412],
    ["PSM", ue.psm && `T3324 ${ue.psm.t3324}`],
    ["eDRX", ue.edrx?.cycle],
    ["Test mode", ue.test_mode?.toUpperCase()],
    ["Test loop", ue.test_loop?.toUpperCase()],
  ]);
}

/** @param {Place} place */
export function ueView(place) {
  const { id: imsi, signal } = place;
  const [states, context, bearers] = [span("states"), div("body"), div("body")];
  const nothing = (/** @type {string} */ text) => h("p", { class: "dim" }, text);
  async function refresh() {
    const ue = await readUe(imsi, signal);
    const { emm_state: emm = "deregistered", ecm_state: ecm = "idle" } = ue ?? {};
    update(states, badge(emm, `EMM ${emm}`), badge(ecm, `ECM ${ecm}`));
    update(context, ue ? contextOf(ue) : nothing("None: this UE has not attached."));
    update(bearers, ue?.bearers.length ? bearerTree(ue.bearers) : nothing("None."));
  }
  poll(signal, 1000, refresh, showErrorIn(context));
  const actions = [attach(imsi), ...ueActions(imsi), addRule(imsi)];
  return div(
    "page bench",
    heading(
      [mono(imsi), states],
      actions.map((action) => actionButton(action)),
    ),
    div("context", panel("Context", null, context), panel("Bearers", null, bearers)),
    signalling({ imsi }, place),
  );
}
