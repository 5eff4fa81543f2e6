// Starts the stand-alone page: the bar around the linked views, which offline.js has mounted.
import { button, byId, el, put } from "./core/dom.js";
import { settings } from "./core/settings.js";
import { historyButtons } from "./shell/history.js";
import { presenter } from "./shell/presenter.js";
import { commit, explorer } from "./shell/session.js";
import { startTheme, themeButton } from "./shell/theme.js";

const open = () => commit("Started again", structuredClone(settings.study), true);
const history = historyButtons();
put(byId("opening"), el("b", {}, settings.study.network.name));
put(byId("keeping"), history.buttons, button("Start again", open), presenter(), themeButton());
startTheme();
explorer.onDraw(history.draw);
open();
