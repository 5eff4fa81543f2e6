// Redraws whenever the study or its results change, once a frame at most.
import { keepResultsCurrent } from "../core/results.js";
import { settings } from "../core/settings.js";
import { onChange, state } from "../core/store.js";

export function run(drawAll) {
  for (const [name, colour] of Object.entries(settings.colours)) {
    document.documentElement.style.setProperty(`--${name}`, colour);
  }
  for (const hint of document.querySelectorAll(".hint")) hint.textContent = hint.dataset.default;
  let waiting = false;
  function draw() {
    waiting = false;
    drawAll();
    document.body.dataset.state = waiting || state.work || state.dragging || state.actions ? "busy" : "ready";
  }
  onChange(() => {
    document.body.dataset.state = "busy";
    if (!waiting && state.study) requestAnimationFrame(draw);
    waiting = Boolean(state.study);
  });
  keepResultsCurrent();
}
