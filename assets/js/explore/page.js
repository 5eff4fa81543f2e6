// The linked views: ties the map, the sliders and the views to the study.
import { button, el, menu, whenChanged } from "../core/dom.js";
import { withAxis, withSlider, withVariable, withView } from "../core/edits.js";
import { counted, reliability } from "../core/numbers.js";
import { isNumbered, isSmall } from "../core/study.js";
import { nodeVariable, titleOf } from "../core/variables.js";
import { drawChain, drawFacts } from "../views/algebra.js";
import { contourView } from "../views/contour.js";
import { drawFrame } from "../views/frame.js";
import { mapView } from "../views/map.js";
import { resultView } from "../views/result.js";
import { stageOf } from "../views/stage.js";
import { surfaceView } from "../views/surface.js";
import { surfaceControls, windowControls } from "./controls.js";
import { experiment } from "./experiment.js";
import { figureButton } from "./figures.js";
import { isOptional, slidersPanel } from "./sliders.js";
import { sweepControls } from "./sweep.js";

const VIEWS = ["surface", "frame", "contour"];

function variableMenu({ state, look, attempt, fixed, slidersOf, element }, { link, node }, event) {
  const { study } = state;
  const id = link?.id ?? (node && nodeVariable(node));
  if (!id || !study.view.axes || fixed?.includes(id) === false) return;
  const has = slidersOf(study).includes(id);
  const items = [
    ["Put on the x axis", () => look(withAxis(state.study, 0, id))],
    ["Put on the y axis", () => look(withAxis(state.study, 1, id))],
    !fixed &&
      isOptional(study, id) && [
        has ? "Remove its slider" : "Give it a slider",
        attempt(() => look(withSlider(state.study, id, !has))),
      ],
  ];
  menu(event.clientX + 6, event.clientY + 6, titleOf(study.network, id), items, element);
}

function movePoint({ state, commit, drag }, chances, released) {
  const study = state.study.view.axes.reduce((moved, id, i) => withVariable(moved, id, chances[i]), state.study);
  if (released) commit(`Moved the point to (${chances.map((chance) => reliability(chance)).join(", ")})`, study);
  else drag(study);
}

/** @param {import("./mount.js").Views} views */
export function linkedViews(views) {
  const { state, update, setView, bodyOf, slidersOf, part } = views;
  const page = part("explore");
  const map = mapView(part("map"), {
    nodes: true,
    linksFirst: true,
    click: (hit, event) => variableMenu(views, hit, event),
  });
  const drawResult = resultView(views, part("explore-result"));
  const drawSliders = slidersPanel(views, (id) => map.reveal(id));
  const [drawWindow, drawControls] = [windowControls(views), surfaceControls(views)];
  const drawSurface = surfaceView(part("surface-plot"), (camera) => setView({ camera }));
  const drawContour = contourView(part("contour-plot"), (...moved) => movePoint(views, ...moved));
  const [drawExperiment, sweep] = [experiment(views), sweepControls(views)];
  part("surface-tools").prepend(sweep.element);
  part("town-tools").append(
    button("Break", () => update({ solo: "experiment" }), {
      "data-part": "break",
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
    part(`${focus === "network" ? "town" : focus}-tools`).append(
      figureButton(views, focus, () => described(focus)),
      button("⤢", () => setView({ focus }), {
        class: "quiet icon enlarge",
        title: "Enlarge",
        "aria-label": `Enlarge the ${focus}`,
      }),
    );
  }
  part("surface-plot").append(el("p", { class: "empty" }, "A surface needs two links."));

  const arrange = whenChanged((focus) => {
    const [large, small] = (focus === "network" ? ["town", "surface"] : ["surface", "town"]).map(part);
    page.dataset.focus = focus;
    if (large.parentNode === page) return;
    page.append(large);
    part("inputs").prepend(small);
  });

  const compared = el("span");
  const stop = button("Stop comparing", () => setView({ before: [] }), {
    title: "Keep the design. Optimise then builds on it",
  });
  const comparison = el("div", { "data-part": "comparison", class: "row", hidden: true }, compared, stop);
  part("surface-plot").before(comparison);

  let resized = 0;
  const observer = new ResizeObserver(() => (resized++, update({})));
  for (const id of ["map", "trials-map", ...VIEWS.map((name) => `${name}-plot`)]) observer.observe(part(id));

  let stage = null;
  const drawViews = whenChanged((study, key, dragging, swept) => {
    const body = bodyOf(study);
    const numbered = isNumbered(study.network.links);
    page.classList.toggle("stale", !body || (!study.view.axes && study.network.links.length > 1));
    if (!body) return;
    drawChain(part("chain"), study, body, numbered);
    if (!study.view.axes) return;
    stage = stageOf(views, study, body, stage, dragging, swept);
    comparison.hidden = !stage.before;
    if (stage.before) {
      const same = study.view.before.every(({ link }) => study.view.axes.includes(link));
      const what = same ? "The spares are on the axes, so only the point moves. Diamond" : "Wire frame and diamond";
      compared.textContent = `${what}: before the design, R = ${reliability(stage.before.result)}`;
    }
    drawFacts(part("facts"), stage);
    drawSurface(stage, numbered);
    drawFrame(part("frame-plot"), stage, numbered);
    drawContour(stage, numbered);
  });

  return () => {
    const { study, opened, solo } = state;
    const { view, network } = study;
    const numbered = isNumbered(network.links);
    const marked = new Map(isSmall(study) ? [] : slidersOf(study).map((id) => [id, "chosen"]));
    view.axes?.forEach((id, i) => marked.set(id, "xy"[i]));
    const asking = views.asksForRates(study);
    arrange(asking ? "network" : solo ? (solo === "network" ? solo : "surface") : view.focus);
    page.classList.toggle("asking", asking);
    if (solo && !asking) page.dataset.solo = solo;
    else delete page.dataset.solo;
    page.classList.toggle("flat", network.links.length < 2);
    part("links-hint").textContent =
      `${counted(network.links.length, "link")}, ${counted(network.nodes.length, "node")}`;
    drawResult();
    map.draw(study, marked, opened);
    if (asking) return;
    drawSliders(study, numbered);
    drawControls(study);
    drawViews(study, `${resized} ${state.replies}`, state.dragging, state.sweep);
    sweep.show(study);
    if (solo === "experiment") drawExperiment(study);
    drawWindow(study, stage, numbered);
  };
}
