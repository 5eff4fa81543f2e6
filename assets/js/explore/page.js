// The Explore page: ties the map, the sliders and the views to the study.
import { button, byId, el, menu, whenChanged } from "../core/dom.js";
import { withAxis, withSlider, withValue, withView } from "../core/edits.js";
import { counted, reliability } from "../core/numbers.js";
import { bodyOf } from "../core/results.js";
import { settings } from "../core/settings.js";
import { commit, drag, look, state, update } from "../core/store.js";
import { freeLinks, isNumbered, isSmall } from "../core/study.js";
import { figureButton } from "../shell/figures.js";
import { attempt } from "../shell/notices.js";
import { drawChain, drawFacts } from "../views/algebra.js";
import { contourView } from "../views/contour.js";
import { drawFrame } from "../views/frame.js";
import { mapView } from "../views/map.js";
import { resultView } from "../views/result.js";
import { stageOf } from "../views/stage.js";
import { surfaceView } from "../views/surface.js";
import { setView, surfaceControls, windowControls } from "./controls.js";
import { experiment } from "./experiment.js";
import { presets } from "./presets.js";
import { slidersPanel } from "./sliders.js";
import { sweepControls } from "./sweep.js";

const VIEWS = ["surface", "frame", "contour"];

function linkMenu({ link }, event) {
  const { study } = state;
  if (!link || !study.view.axes || settings.replies?.section.links.includes(link.id) === false) return;
  const optional = !isSmall(study) && !settings.replies && !study.view.axes.includes(link.id);
  const has = freeLinks(study).includes(link.id);
  menu(event.clientX + 6, event.clientY + 6, link.id, [
    ["Put on the x axis", () => look(withAxis(state.study, 0, link.id))],
    ["Put on the y axis", () => look(withAxis(state.study, 1, link.id))],
    optional && [
      has ? "Remove its slider" : "Give it a slider",
      attempt(() => look(withSlider(state.study, link.id, !has))),
    ],
  ]);
}

function movePoint(chances, released) {
  const { axes } = state.study.view;
  const study = axes.reduce(
    (moved, id, i) => withValue(moved, "links", (link) => link.id === id, chances[i]),
    state.study,
  );
  if (released) commit(`Moved the point to (${chances.map((chance) => reliability(chance)).join(", ")})`, study);
  else drag(study);
}

export function explorePage() {
  const page = byId("explore");
  const map = mapView(byId("map"), { click: linkMenu });
  const drawResult = resultView(byId("explore-result"));
  const drawSliders = slidersPanel((id) => map.reveal(id));
  const [drawWindow, drawControls] = [windowControls(), surfaceControls()];
  const drawSurface = surfaceView(byId("surface-plot"), (camera) => setView({ camera }));
  const drawContour = contourView(byId("contour-plot"), movePoint);
  const [drawExperiment, sweep] = [experiment(), sweepControls()];
  presets();
  byId("surface-tools").prepend(sweep.element);
  byId("town-tools").append(
    button("Break", () => update({ solo: "experiment" }), {
      id: "break",
      "aria-label": "Failure experiment",
      title: "The failure experiment: break links at random, or by hand",
    }),
  );
  // The page's own target lingers while it serves, so the figure is told which one is on the screen.
  const described = (focus) => ({
    kind: focus === "surface" && state.study.view.family ? "family" : focus,
    study: withView(state.study, { target: stage?.target?.r ?? null }),
  });
  for (const focus of [...VIEWS, "network"]) {
    byId(`${focus === "network" ? "town" : focus}-tools`).append(
      figureButton(focus, () => described(focus)),
      button("⤢", () => setView({ focus }), {
        class: "quiet icon enlarge",
        title: "Enlarge",
        "aria-label": `Enlarge the ${focus}`,
      }),
    );
  }
  byId("surface-plot").append(el("p", { class: "empty" }, "A surface needs two links. Add them on the Network page."));

  const arrange = whenChanged((focus) => {
    const [large, small] = (focus === "network" ? ["town", "surface"] : ["surface", "town"]).map(byId);
    page.dataset.focus = focus;
    if (large.parentNode === page) return;
    page.append(large);
    byId("inputs").prepend(small);
  });

  const compared = el("span");
  const stop = button("Stop comparing", () => setView({ before: [] }), {
    title: "Keep the design. Optimise then builds on it",
  });
  const comparison = el("div", { id: "comparison", class: "row", hidden: true }, compared, stop);
  byId("surface-plot").before(comparison);

  let resized = 0;
  const observer = new ResizeObserver(() => (resized++, update({})));
  for (const id of ["map", "trials-map", ...VIEWS.map((name) => `${name}-plot`)]) observer.observe(byId(id));

  let stage = null;
  const drawViews = whenChanged((study, key, dragging, swept) => {
    const body = bodyOf(study);
    const numbered = isNumbered(study.network.links);
    page.classList.toggle("stale", !body || (!study.view.axes && study.network.links.length > 1));
    if (!body) return;
    drawChain(byId("chain"), study, body, numbered);
    if (!study.view.axes) return;
    stage = stageOf(study, body, stage, dragging, swept);
    comparison.hidden = !stage.before;
    if (stage.before) {
      const same = study.view.before.every(({ link }) => study.view.axes.includes(link));
      const what = same ? "The spares are on the axes, so only the point moves. Diamond" : "Wire frame and diamond";
      compared.textContent = `${what}: before the design, R = ${reliability(stage.before.result)}`;
    }
    drawFacts(byId("facts"), stage);
    drawSurface(stage, numbered);
    drawFrame(byId("frame-plot"), stage, numbered);
    drawContour(stage, numbered);
  });

  return () => {
    const { study, opened, solo } = state;
    const { view, network } = study;
    const numbered = isNumbered(network.links);
    const marked = new Map(isSmall(study) ? [] : freeLinks(study).map((id) => [id, "chosen"]));
    view.axes?.forEach((id, i) => marked.set(id, "xy"[i]));
    arrange(solo ? (solo === "network" ? solo : "surface") : view.focus);
    if (solo) page.dataset.solo = solo;
    else delete page.dataset.solo;
    byId("presets").hidden = !isSmall(study) || Boolean(settings.replies);
    page.classList.toggle("flat", network.links.length < 2);
    byId("links-hint").textContent =
      `${counted(network.links.length, "link")}, ${counted(network.nodes.length, "node")}`;
    map.draw(study, marked, opened);
    drawResult();
    drawSliders(study, numbered);
    drawControls(study);
    drawViews(study, `${resized} ${state.replies}`, state.dragging, state.sweep);
    sweep.show(study);
    if (solo === "experiment") drawExperiment(study);
    drawWindow(study, stage, numbered);
  };
}
