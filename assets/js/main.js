// Starts the page: builds the controls, opens a study, and redraws whenever the study or its results change.
import { keepResultsCurrent } from "./core/results.js";
import { settings } from "./core/settings.js";
import { onChange, state } from "./core/store.js";
import { explorePage } from "./explore/page.js";
import { networkPage } from "./network/page.js";
import { optimisePage } from "./optimise/page.js";
import { sensitivityPage } from "./sensitivity/page.js";
import { header } from "./shell/header.js";
import { openAtStart } from "./shell/opening.js";
import { structurePage } from "./structure/page.js";

export async function start(given) {
  Object.assign(settings, given);
  for (const [name, colour] of Object.entries(settings.colours)) {
    document.documentElement.style.setProperty(`--${name}`, colour);
  }
  for (const hint of document.querySelectorAll(".hint")) hint.textContent = hint.dataset.default;
  const drawHeader = header();
  const pages = {
    explore: explorePage(),
    network: networkPage(),
    structure: structurePage(),
    sensitivity: sensitivityPage(),
    optimise: optimisePage(),
  };

  let waiting = false;
  function draw() {
    waiting = false;
    drawHeader();
    pages[state.page]();
    document.body.dataset.state = state.work || state.dragging || state.actions ? "busy" : "ready";
  }
  onChange(() => {
    document.body.dataset.state = "busy";
    if (!waiting && state.study) requestAnimationFrame(draw);
    waiting = Boolean(state.study);
  });
  keepResultsCurrent();
  await openAtStart();
}
