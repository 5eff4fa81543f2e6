// The 3D view: its box, its camera and its legend.
import { el, ownArrows } from "../core/dom.js";
import { reliability } from "../core/numbers.js";
import { settings } from "../core/settings.js";
import { axis, draw, hasRoom, labelRoom, variable } from "./plotting.js";
import { traces } from "./surfaceMarks.js";

const vector = ([x, y, z]) => ({ x, y, z });
const triple = ({ x, y, z }) => [x, y, z].map((value) => Number(value.toFixed(6)));

const NO_WEBGL =
  "The 3D view needs WebGL, which this browser has turned off or cannot use. Turn on graphics acceleration in its settings, or try another browser. All other views work.";

function hasWebGL() {
  const context = document.createElement("canvas").getContext("webgl");
  context?.getExtension("WEBGL_lose_context")?.loseContext();
  return Boolean(context);
}

const TURNS = { ArrowLeft: [1, 0], ArrowRight: [-1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

/** The camera a step round the upright axis, or up or down. */
function turned(camera, [round, up]) {
  const [x, y, z] = camera.eye.map((value, i) => value - camera.center[i]);
  const [distance, turn] = [Math.hypot(x, y, z), Math.atan2(y, x) + round * 0.2];
  const rise = Math.max(-1.5, Math.min(1.5, Math.asin(z / distance) + up * 0.15));
  const away = [Math.cos(rise) * Math.cos(turn), Math.cos(rise) * Math.sin(turn), Math.sin(rise)];
  return { ...camera, eye: triple(vector(away.map((value, i) => camera.center[i] + distance * value))) };
}

/** `onCamera` gets the camera whenever the user has moved it. */
export function surfaceView(holder, onCamera) {
  if (!hasWebGL()) return (holder.append(el("p", { class: "no-space" }, NO_WEBGL)), () => {});
  const legend = el("div", { class: "legend" });
  holder.append(legend);
  let plot = null;
  let drawn = null;
  let fit = 1; // the size of the box at zoom 1, so that it fills the holder in either projection

  // Plotly's events miss some moves, so the camera is read from the scene itself.
  function liveCamera() {
    const scene = plot?._fullLayout.scene?._scene;
    if (!scene?.glplot) return null;
    const { eye, center, up } = scene.getCamera();
    return {
      eye: triple(eye),
      center: triple(center),
      up: triple(up),
      zoom: Number((scene.glplot.getAspectratio().x / fit).toFixed(6)),
    };
  }

  function report() {
    const live = liveCamera();
    const flat = ({ eye, center, zoom }) => [...eye, ...center, zoom];
    if (!live || flat(live).every((value, i) => Math.abs(value - flat(drawn)[i]) < 1e-4)) return;
    drawn = live;
    onCamera(live);
  }
  let timer;
  const reportSoon = () => {
    clearTimeout(timer);
    timer = setTimeout(report, 150);
  };
  holder.addEventListener("pointerdown", () => addEventListener("pointerup", reportSoon, { once: true }), true);
  holder.addEventListener("wheel", reportSoon, { capture: true, passive: true });

  holder.tabIndex = 0;
  holder.setAttribute("role", "application");
  holder.setAttribute("aria-label", "The surface in 3D. The arrow keys turn it.");
  ownArrows(holder, (event) => Boolean(TURNS[event.key] && drawn) && (onCamera(turned(drawn, TURNS[event.key])), true));

  return (stage, numbered) => {
    const { view, family } = stage;
    // `fit` and `drawn` describe the scene as it stands, and a hidden one is not drawn again.
    if (!hasRoom(holder)) return;
    const height = stage.familyHeight ?? stage.height;
    const camera = (view.camera === drawn && liveCamera()) || view.camera;
    drawn = view.camera;
    const { clientWidth: width, clientHeight: depth } = holder;
    fit =
      (view.projection === "parallel" ? 1.2 : 1) *
      Math.min(1.04 - labelRoom(height) / 600, 0.62 + depth / 1100, Math.max(0.3, width / (1.2 * depth + 1)));
    // The lowest label would collide with the last one of the axis that meets it.
    const upright = { ticks: height.ticks.map((tick) => (tick.at < 0.03 ? { ...tick, text: " " } : tick)) };
    const clearance = Math.max(0, labelRoom(height) - 26) / 3;
    const wall = (...given) => ({
      ...axis(...given, 0.02),
      showspikes: false,
      // Unseen ticks push long labels clear of the box.
      ticks: "outside",
      ticklen: clearance,
      tickcolor: "rgba(0, 0, 0, 0)",
      showbackground: true,
      backgroundcolor: settings.colours.wall,
      gridcolor: settings.colours.grid,
    });
    const scene = {
      xaxis: wall(stage.x, variable(view.axes[0], numbered), settings.colours.x),
      yaxis: wall(stage.y, variable(view.axes[1], numbered), settings.colours.y),
      zaxis: { ...wall(upright, `<i>${height.symbol}</i>`, settings.colours.ink), ticklen: 0 },
      aspectmode: "manual",
      aspectratio: vector([1, 1, settings.boxHeight].map((side) => side * camera.zoom * fit)),
      dragmode: "turntable",
      camera: {
        eye: vector(camera.eye),
        center: vector(camera.center),
        up: vector(camera.up),
        projection: { type: view.projection === "parallel" ? "orthographic" : "perspective" },
      },
    };
    plot =
      draw(holder, traces(stage, height), { scene, margin: { l: 0, r: 0, t: 0, b: 0 } }, { scrollZoom: true }) ?? plot;
    const entry = ({ chance, surface }, i) =>
      el(
        "span",
        { style: `--swatch: ${settings.familyColours[i]}` },
        reliability(chance),
        surface.method === "exact" ? "" : ` (${surface.method})`,
      );
    const varied = stage.sweep ? (stage.sweep.links.length > 1 ? null : stage.sweep.links[0]) : view.family?.link;
    legend.replaceChildren(...(family ? [el("b", {}, varied ?? "All fixed links"), ...family.map(entry)] : []));
  };
}
