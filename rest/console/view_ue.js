// One UE: its states, its bearers and its signalling.

import { addRule, allowed, attach, bearerActions, sendSms, ueActions } from "./actions.js";
import { find, get } from "./api.js";
import { bearerTree, rates } from "./bearers.js";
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
const radioOf = ({ radio_capability: radio }) =>
  radio &&
  joined(
    `Release ${radio.release}`,
    radio.categories && `category ${radio.categories.join(", ")}`,
    radio.dl_categories && `DL ${radio.dl_categories.join(", ")}`,
    radio.ul_categories && `UL ${radio.ul_categories.join(", ")}`,
  );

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
    ["Radio", radioOf(ue)],
    ["UE-AMBR", rates(ue.ue_ambr?.dl, ue.ue_ambr?.ul)],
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
  const buttons = div("controls");
  const actions = [attach(imsi), ...ueActions(imsi), sendSms(imsi), addRule(imsi)];
  async function refresh() {
    const ue = await readUe(imsi, signal);
    const { emm_state: emm = "deregistered", ecm_state: ecm = "idle" } = ue ?? {};
    update(states, badge(emm, `EMM ${emm}`), badge(ecm, `ECM ${ecm}`));
    update(context, ue ? contextOf(ue) : nothing("None: this UE has not attached."));
    const buttonsOf = (/** @type {Bearer} */ bearer) =>
      ue && bearerActions(imsi, ue, bearer).map((action) => actionButton(action, "small"));
    update(bearers, ue?.bearers.length ? bearerTree(ue.bearers, buttonsOf) : nothing("None."));
    update(
      buttons,
      allowed(actions, ue).map((action) => actionButton(action)),
    );
  }
  poll(signal, 1000, refresh, showErrorIn(context));
  return div(
    "page bench",
    heading([mono(imsi), states], buttons),
    div("context", panel("Context", null, context), panel("Bearers", null, bearers)),
    signalling({ imsi }, place),
  );
}
