// The frame around the views.

import { dropOutcomeOfElsewhere } from "./command.js";
import { byId, h, span, update } from "./dom.js";
import { joined } from "./format.js";
import { onKey, showKeys } from "./keys.js";
import { currentRoute } from "./route.js";
import { hasMme, status, watchServer } from "./server.js";
import { askForToken } from "./token.js";
import { apiView } from "./view_api.js";
import { configView } from "./view_config.js";
import { enbView, enbsView } from "./view_enbs.js";
import { loadView } from "./view_load.js";
import { rulesView } from "./view_rules.js";
import { smsView } from "./view_sms.js";
import { subscribersView } from "./view_subscribers.js";
import { ueView } from "./view_ue.js";
import { uesView } from "./view_ues.js";
import { warningsView } from "./view_warnings.js";
import { button } from "./widgets.js";

const THEME_KEY = "mmemu-theme";

/** @typedef {(place: Place) => Child} View */
/** @type {{name: string, label: string, all: View, one?: View, needsMme?: boolean}[]} */
const VIEWS = [
  { name: "ues", label: "UEs", all: uesView, one: ueView },
  { name: "enbs", label: "eNBs", all: enbsView, one: enbView },
  { name: "rules", label: "Rules", all: rulesView },
  { name: "load", label: "Load", all: loadView, one: loadView },
  { name: "subscribers", label: "Subscribers", all: subscribersView, needsMme: true },
  { name: "sms", label: "SMS", all: smsView, needsMme: true },
  { name: "warnings", label: "Warnings", all: warningsView, needsMme: true },
  { name: "config", label: "Configuration", all: configView, needsMme: true },
  { name: "api", label: "API", all: apiView, one: apiView },
];

let shown = new AbortController();

function showView() {
  const { view: name, id, query } = currentRoute();
  const views = VIEWS.filter(({ needsMme }) => hasMme() || !needsMme);
  const view = views.find((each) => each.name === name) ?? views[0];
  const links = views.map((each, index) => {
    const marks = { "aria-current": each === view && "page", "aria-keyshortcuts": index + 1 };
    return h("a", { href: `#/${each.name}`, ...marks }, each.label);
  });
  update(byId("views"), links);
  byId("views").querySelector("[aria-current]")?.scrollIntoView({ block: "nearest" });
  document.title = joined(id, view.label, "mmemu");

  dropOutcomeOfElsewhere();
  shown.abort();
  shown = new AbortController();
  const place = { id: /^[\w-]+$/.test(id) ? id : "", query, signal: shown.signal };
  byId("view").replaceChildren();
  update(byId("view"), ((place.id && view.one) || view.all)(place));
}

/** @param {boolean} present */
function showPresence(present) {
  const peer = hasMme() ? `S1 ${status.s1}` : `virtual RAN · MME ${status.mme}`;
  const text = present ? joined(peer, status.version && `v${status.version}`) : "no answer";
  update(byId("server"), span(`lamp ${present ? "good" : "bad"}`), text);
  byId("gone").hidden = present;
  byId("view").classList.toggle("stale", !present);
}

function switchTheme() {
  const { dataset } = document.documentElement;
  const system = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
  dataset.theme = (dataset.theme ?? system) === "dark" ? "light" : "dark";
  localStorage.setItem(THEME_KEY, dataset.theme);
}

const theme = localStorage.getItem(THEME_KEY);
if (theme) document.documentElement.dataset.theme = theme;
update(
  byId("tools"),
  button("", switchTheme, { key: "t", look: "quiet theme", name: "Light or dark" }),
  button("?", showKeys, { key: "?", look: "quiet", name: "Keys" }),
);
document.addEventListener("keydown", onKey);
watchServer({
  back() {
    showPresence(true);
    showView();
    window.addEventListener("hashchange", showView);
  },
  gone: () => showPresence(false),
  locked() {
    byId("gone").hidden = true;
    shown.abort();
    return askForToken();
  },
});
