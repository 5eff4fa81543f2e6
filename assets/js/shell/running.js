// Redraws whenever the study or its results change, once a frame at most.
import { keepResultsCurrent } from "../core/results.js";
import { onChange, state } from "../core/store.js";
import { startTheme } from "./theme.js";

export function run(drawAll) {
  startTheme();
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
