// The light and the dark theme. It follows the system until the user chooses, and the choice is kept.
import { button, forgetDrawings } from "../core/dom.js";
import { settings } from "../core/settings.js";
import { update } from "./session.js";

const KEY = "ringslice-theme";
const system = matchMedia("(prefers-color-scheme: dark)");
let chosen = null;

function apply() {
  const root = document.documentElement;
  root.dataset.theme = chosen ?? (system.matches ? "dark" : "light");
  Object.assign(settings, settings.themes[root.dataset.theme]);
  for (const [name, colour] of Object.entries(settings.colours)) root.style.setProperty(`--${name}`, colour);
  forgetDrawings();
  update({});
}

export function startTheme() {
  try {
    chosen = localStorage.getItem(KEY) in settings.themes ? localStorage.getItem(KEY) : null;
  } catch {
    // A browser that stores nothing follows the system.
  }
  system.addEventListener("change", apply);
  apply();
}

function toggle() {
  chosen = document.documentElement.dataset.theme === "dark" ? "light" : "dark";
  apply();
  try {
    localStorage.setItem(KEY, chosen);
  } catch {
    // The choice then lasts until the page is closed.
  }
}

export const themeButton = () =>
  button("◐", toggle, { class: "quiet icon", "aria-label": "Light or dark theme", title: "Light or dark theme" });
