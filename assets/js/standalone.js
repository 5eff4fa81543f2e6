// Starts the stand-alone page (dashboard/standalone.py): Explore, with the server's replies built in.
import { button, byId, el, put } from "./core/dom.js";
import { settings } from "./core/settings.js";
import { commit } from "./core/store.js";
import { explorePage } from "./explore/page.js";
import { basisLine } from "./shell/basis.js";
import { historyButtons } from "./shell/history.js";
import { presenter } from "./shell/presenter.js";
import { run } from "./shell/running.js";
import { themeButton } from "./shell/theme.js";

Object.assign(settings, JSON.parse(byId("settings").textContent));
const open = () => commit("Started again", structuredClone(settings.study), true);
const history = historyButtons();
const drawExplore = explorePage();
put(byId("opening"), el("b", {}, settings.study.network.name));
put(byId("keeping"), history.buttons, button("Start again", open), presenter(), themeButton());
const drawBasis = basisLine();
run(() => (history.draw(), drawBasis(), drawExplore()));
open();
