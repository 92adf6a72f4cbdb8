// What the buttons offer. A field that is left empty is left to the server's default.

import { rate } from "./format.js";
import { go } from "./route.js";
import { hasMme, pathOf } from "./server.js";

/** @typedef {import("./form.js").Action} Action */
/** @typedef {import("./form.js").Field} Field */

export const FIRST_IMSI = "001010000000001";

const ACTIONS = ["reject", "drop", "delay", "duplicate", "corrupt-mac", "patch", "hold"];
const FLOWS = [
  "attach",
  "attach-detach",
  "attach-bearer-detach",
  "idle-service",
  "tau",
  "handover",
  "sms",
];
const COMMON_MESSAGES = `attach-request attach-accept attach-complete authentication-request
  authentication-response security-mode-command security-mode-complete service-request
  tracking-area-update-request detach-request detach-accept pdn-connectivity-request
  activate-dedicated-eps-bearer-context-request activate-dedicated-eps-bearer-context-accept
  s1-setup-request initial-context-setup-request e-rab-setup-request paging`.split(/\s+/);

/** @param {Ue | undefined} ue */
const isRegistered = (ue) => ue?.emm_state === "registered";
/** @param {Ue | undefined} ue */
const isConnected = (ue) => ue?.ecm_state === "connected";
/** @param {Ue | undefined} ue */
const isIdle = (ue) => isRegistered(ue) && !isConnected(ue);
/** @param {Ue | undefined} ue */
const hasPdn = (ue) => isRegistered(ue) && Boolean(ue?.bearers.length);

/** @type {Field[]} */
const QOS_FIELDS = [
  { key: "qos/qci", label: "QCI", hint: "1" },
  { key: "linked_ebi", label: "Linked EBI", hint: "the first PDN" },
  { key: "qos/mbr_dl", label: "MBR downlink", hint: "384 kbps" },
  { key: "qos/mbr_ul", label: "MBR uplink", hint: "384 kbps" },
  { key: "qos/gbr_dl", label: "GBR downlink", hint: "128 kbps" },
  { key: "qos/gbr_ul", label: "GBR uplink", hint: "128 kbps" },
  {
    key: "tft",
    label: "Packet filters, as JSON",
    kind: "json",
    wide: true,
    hint: "TS 36.508 context 1",
  },
];

/** @param {string} imsi @returns {Action} */
export const attach = (imsi) => ({
  label: "Attach virtual UE",
  key: "a",
  when: (ue) => !isRegistered(ue),
  about: "Switches a virtual UE on. The UE and a first virtual eNB are made as needed.",
  path: "/v1/sim/ues/{imsi}/attach",
  fields: [
    { key: "{imsi}", label: "IMSI", value: imsi },
    { key: "apn", label: "APN", kind: "text", hint: "the default" },
    {
      key: "pdn_type",
      label: "PDN type",
      hint: "default",
      choices: ["", "ipv4", "ipv6", "ipv4v6", "non-ip"],
    },
    {
      key: "attach_type",
      label: "Attach type",
      hint: "default",
      choices: ["", "eps", "combined", "emergency"],
    },
  ],
  done: (procedure) => go(`/ues/${procedure.imsi}`),
});

/** @param {string} ue its path @returns {Action[]} */
const byNetwork = (ue) => [
  {
    label: "Add bearer",
    key: "b",
    when: hasPdn,
    about: "Activates a dedicated bearer. What is left empty is as in TS 36.508 context 1.",
    path: `${ue}/bearers`,
    fields: QOS_FIELDS,
  },
  {
    label: "Page",
    key: "p",
    when: isIdle,
    about: "Pages an idle UE, and waits for its answer.",
    path: `${ue}/page`,
    fields: [{ key: "by_imsi", label: "By IMSI, not S-TMSI", kind: "flag" }],
  },
  {
    label: "Release",
    key: "r",
    when: isConnected,
    about: "Releases the S1 connection. The UE stays registered, and goes idle.",
    path: `${ue}/release`,
    fields: [{ key: "cause", label: "S1AP cause", hint: "such as user-inactivity", wide: true }],
  },
  {
    label: "Detach",
    key: "d",
    when: isRegistered,
    about: "The network detaches the UE.",
    path: `${ue}/detach`,
    fields: [
      {
        key: "type",
        label: "Type",
        choices: ["reattach-not-required", "reattach-required", "imsi"],
      },
      { key: "cause", label: "EMM cause", hint: "none" },
    ],
  },
];

/** @param {string} ue its path @returns {Action[]} */
const byVirtualUe = (ue) => [
  {
    label: "Request bearer",
    key: "b",
    when: hasPdn,
    about: "The UE asks the network for bearer resources.",
    path: `${ue}/bearers`,
    fields: QOS_FIELDS,
  },
  {
    label: "Service request",
    key: "p",
    when: isIdle,
    about: "An idle UE asks for a connection.",
    path: `${ue}/service-request`,
    fields: [],
  },
  {
    label: "Release",
    key: "r",
    when: isConnected,
    about: "The eNB asks the MME to release the S1 connection.",
    path: `${ue}/release`,
    fields: [{ key: "cause", label: "S1AP cause", hint: "such as user-inactivity", wide: true }],
  },
  {
    label: "Detach",
    key: "d",
    when: isRegistered,
    about: "The UE detaches.",
    path: `${ue}/detach`,
    fields: [{ key: "switch_off", label: "By switching off", kind: "flag" }],
  },
];

/** @param {string} imsi */
export const ueActions = (imsi) => (hasMme() ? byNetwork : byVirtualUe)(`${pathOf("ues")}/${imsi}`);

/**
 * From the network, or under `mmemu ran` from the UE.
 * @param {string} [imsi] @returns {Action}
 */
export const sendSms = (imsi) => ({
  label: "Send SMS",
  key: "m",
  when: isRegistered,
  about: hasMme() ? "Sends a short message to the UE." : "The UE sends a short message.",
  path: `${pathOf("ues")}/{imsi}/sms`,
  fields: [
    { key: "{imsi}", label: "IMSI", value: imsi },
    hasMme()
      ? { key: "from", label: "From", kind: "text", hint: "the default" }
      : { key: "to", label: "To", kind: "text", value: "+15550100" },
    { key: "text", label: "Text", kind: "text", wide: true },
  ],
});

/** @param {Bearer} bearer @returns {Field[]} */
function changeableIn({ qos, ambr, linked_ebi: linked }) {
  /** @type {(key: string, label: string, bits: number | undefined) => Field} */
  const field = (key, label, bits) => ({ key, label, value: bits === undefined ? "" : rate(bits) });
  const qci = { key: "qos/qci", label: "QCI", value: String(qos.qci), wide: true };
  if (linked === null && hasMme())
    return [
      qci,
      field("ambr/dl", "AMBR downlink", ambr?.dl),
      field("ambr/ul", "AMBR uplink", ambr?.ul),
    ];
  return [
    qci,
    field("qos/mbr_dl", "MBR downlink", qos.mbr_dl),
    field("qos/mbr_ul", "MBR uplink", qos.mbr_ul),
    field("qos/gbr_dl", "GBR downlink", qos.gbr_dl),
    field("qos/gbr_ul", "GBR uplink", qos.gbr_ul),
    { key: "tft", label: "Packet filters, as JSON", kind: "json", wide: true, hint: "as they are" },
  ];
}

/** @param {string} imsi @param {Ue} ue @param {Bearer} bearer @returns {Action[]} */
export function bearerActions(imsi, ue, bearer) {
  if (!isRegistered(ue) || bearer.state !== "active") return [];
  const { ebi, linked_ebi: linked } = bearer;
  const path = `${pathOf("ues")}/${imsi}/bearers/${ebi}`;
  const pdn = ue.bearers.find((each) => each.ebi === (linked ?? ebi));
  const pdns = ue.bearers.filter((each) => each.linked_ebi === null);
  /** @type {Action[]} */
  const actions = [
    {
      label: "Modify",
      about: `Modifies bearer ${ebi}. What is not changed here stays as it is.`,
      method: "PATCH",
      path,
      fields: changeableIn(bearer),
    },
    {
      label: "Ping",
      when: () => Boolean(pdn?.ipv4 ?? pdn?.ipv6),
      about: `Sends echo requests on bearer ${ebi}.`,
      path: `${pathOf("ues")}/${imsi}/ping`,
      body: { ebi },
      fields: [
        { key: "count", label: "Count", value: "3" },
        { key: "size", label: "Size, in octets", hint: "the default" },
        { key: "ipv6", label: "Over IPv6", kind: "flag" },
      ],
    },
    {
      label: "Delete",
      // The last PDN goes with a detach, unless the UE can stay attached without one.
      when: () => linked !== null || pdns.length > 1 || Boolean(ue.without_pdn),
      about: linked ? `Deactivates bearer ${ebi}.` : `Disconnects the PDN of bearer ${ebi}.`,
      method: "DELETE",
      path,
      fields: hasMme() ? [{ key: "cause", label: "ESM cause", hint: "the default" }] : [],
    },
  ];
  return allowed(actions, ue);
}

/** @param {Action[]} actions @param {Ue | undefined} ue */
export const allowed = (actions, ue) => actions.filter(({ when }) => when?.(ue) ?? true);

/** @param {string} [imsi] @returns {Action} */
export const addRule = (imsi) => ({
  label: "Add rule",
  key: "n",
  about: "A rule makes a fault when a message matches. The first rule that hits wins.",
  path: pathOf("rules"),
  fields: [
    {
      key: "match/message",
      label: "Message",
      hint: "any",
      suggestions: COMMON_MESSAGES,
      wide: true,
    },
    { key: "match/imsi", label: "IMSI", kind: "text", value: imsi, hint: "any; or 00101*" },
    {
      key: "match/direction",
      label: "Direction",
      hint: "either",
      choices: ["", "uplink", "downlink"],
    },
    { key: "action", label: "Action", choices: ACTIONS },
    {
      key: "side",
      label: "Applied by",
      hint: hasMme() ? "mme" : "sim",
      choices: hasMme() ? ["", "sim"] : [""],
    },
    { key: "cause", label: "Cause", hint: "a code or a name", onlyIf: ["action", "reject"] },
    { key: "back_off", label: "Back-off", hint: "none", onlyIf: ["action", "reject"] },
    { key: "delay", label: "Delay", value: "2s", wide: true, onlyIf: ["action", "delay"] },
    {
      key: "patch",
      label: "JSON merge patch",
      kind: "json",
      wide: true,
      onlyIf: ["action", "patch"],
    },
    { key: "times", label: "Times", hint: "always" },
    { key: "probability", label: "Probability", hint: "1" },
  ],
});

/** @returns {Action} */
export const startLoad = () => ({
  label: "Start load",
  key: "s",
  about: "Virtual UEs run a flow against the MME. They stay when the run has ended.",
  path: "/v1/sim/loads",
  fields: [
    { key: "flow", label: "Flow", value: "attach-detach", suggestions: FLOWS },
    { key: "imsi", label: "First IMSI", kind: "text", value: "001010000100001" },
    { key: "ues", label: "UEs", value: "10000" },
    { key: "enbs", label: "eNBs", hint: "1; for handover 2" },
    { key: "rate", label: "Flows a second", value: "1000", hint: "as fast as it goes" },
    { key: "duration", label: "Duration", value: "30s", hint: "one flow for each UE" },
  ],
  done: (load) => go(`/load/${load.id}`),
});
