// Presenter mode: large type, and one view at a time. The arrow keys turn to the next view, or to the lesson's next step.
import { button, byId, forgetDrawings, put, toggles } from "../core/dom.js";
import { settings } from "../core/settings.js";
import { onChange, state, update } from "./session.js";
import { themeButton } from "./theme.js";

const VIEWS = [
  ["network", "Network"],
  ["surface", "Surface"],
  ["frame", "Frame"],
  ["contour", "Contour"],
  ["algebra", "Equations"],
  ["experiment", "Experiment"],
];
const TURNS = { ArrowLeft: -1, ArrowRight: 1, PageUp: -1, PageDown: 1 };

function scaleType() {
  const scale = state.presenting ? Math.max(1, Math.min(innerWidth / 790, innerHeight / 590, 2)) : 1;
  if (scale === settings.scale) return;
  settings.scale = scale;
  document.documentElement.style.setProperty("--scale", scale);
  forgetDrawings();
  update({});
}

function present(presenting) {
  const views = { page: "explore", solo: presenting ? (state.solo ?? state.study.view.focus) : null };
  update({ presenting, ...(state.lesson ? {} : views) });
  document.body.classList.toggle("presenting", presenting);
  scaleType();
  document.activeElement?.blur();
}

function turnView(by) {
  const place = VIEWS.findIndex(([name]) => name === state.solo) + by;
  update({ solo: VIEWS.at(place % VIEWS.length)[0] });
}

/** Gives the button that starts it. `turnStep(by)` serves during a lesson. */
export function presenter(turnStep) {
  const tabs = toggles("View", VIEWS, (solo) => update({ solo }), "tabs");
  put(
    byId("presenter"),
    tabs.element,
    themeButton(),
    button("Exit", () => present(false), { title: "Escape" }),
  );
  onChange(() => tabs.show(state.solo));
  addEventListener("resize", scaleType);
  addEventListener("keydown", (event) => {
    if (!state.presenting || event.defaultPrevented || document.querySelector("dialog, .menu")) return;
    // A slider keeps its arrows, but a presenter's remote control sends Page Up and Page Down, which always turn.
    const typing = event.target.matches("input, select, textarea") && !event.key.startsWith("Page");
    if (event.key === "Escape") present(false);
    if (typing || !TURNS[event.key] || event.altKey) return;
    event.preventDefault();
    (state.lesson ? turnStep : turnView)(TURNS[event.key]);
  });
  scaleType();
  return button("Present", () => present(true), { title: "Large type, one view at a time, and the arrow keys" });
}
