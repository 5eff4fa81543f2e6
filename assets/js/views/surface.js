// The 3D view.
import { el, ownArrows } from "../core/dom.js";
import { reliability } from "../core/numbers.js";
import { settings } from "../core/settings.js";
import { axis, coordinates, draw, labelRoom, surfaceColours, variable } from "./plotting.js";
import { steps } from "./scales.js";
import { border, heights, placeOf, samples } from "./stage.js";

const SAMPLES = 25;
const RULINGS = 11;
const LIFT = 0.003;
const MATTE = { ambient: 0.92, diffuse: 0.14, specular: 0.02, roughness: 0.9, fresnel: 0 };

/** A line on the surface is drawn just above and just under it, so that it shows whole from either side. */
function curves(name, lines, color, width, lifts = [LIFT, -LIFT]) {
  const doubled = lifts.flatMap((lift) => lines.map((line) => line.map(([u, v, w]) => [u, v, w + lift])));
  return {
    name,
    type: "scatter3d",
    mode: "lines",
    z: [],
    ...coordinates(doubled),
    line: { color, width },
    hoverinfo: "skip",
  };
}

/** Triangles over rows of points. */
function mesh(name, rows, look) {
  const [points, width] = [rows.flat(), rows[0].length];
  const cells = points.map((_, n) => n).filter((n) => n % width < width - 1 && n + width < points.length);
  const corner = (first, second) => cells.flatMap((n) => [n + first, n + second]);
  const [x, y, z] = [0, 1, 2].map((i) => points.map((point) => point[i]));
  const faces = { i: corner(0, 1), j: corner(1, width + 1), k: corner(width, width) };
  const shading = look.color ? {} : { intensity: z, cmin: 0, cmax: 1, showscale: false };
  return { name, type: "mesh3d", x, y, z, ...faces, lighting: MATTE, hoverinfo: "skip", ...shading, ...look };
}

function plane(name, place, color) {
  const outline = [
    [0, 0],
    [1, 0],
    [1, 1],
    [0, 1],
    [0, 0],
  ].map(([s, t]) => place(s, t));
  const rows = [0, 1].map((t) => [0, 1].map((s) => place(s, t)));
  return [
    mesh(name, rows, { color, opacity: 0.08 }),
    { ...curves(`${name} edge`, [outline], color, 2, [0]), opacity: 0.6 },
  ];
}

/** A function for each axis: the ruling that runs along it, at a place on the other. */
function rulingsOf(stage, heightAt) {
  const places = samples(stage, stage.height.log ? SAMPLES : 2);
  const lift = (u, v) => [u, v, heightAt(u, v)];
  return [
    (v) => places.map((u) => lift(u, Math.min(v, stage.reach))),
    (u) => places.map((v) => lift(u, v * stage.reach)),
  ];
}

function ruledSurface(stage, heightAt, color) {
  const { layers, rulings } = stage.view;
  const along = rulingsOf(stage, heightAt);
  const families = { x: [0], y: [1], both: [0, 1] }[rulings];
  const places = samples(stage, SAMPLES);
  const look = color
    ? { color, opacity: 0.62 }
    : { colorscale: surfaceColours(stage.height), opacity: stage.before ? 0.7 : 1 };
  const count = rulings === "both" || color ? RULINGS : stage.view.frame_lines;
  return [
    layers.includes("surface") &&
      mesh(
        "surface",
        places.map((v) => places.map((u) => [u, v * stage.reach, heightAt(u, v * stage.reach)])),
        look,
      ),
    layers.includes("rulings") &&
      curves(
        "rulings",
        families.flatMap((i) => steps([0, 1], count).map(along[i])),
        color ?? settings.colours.ruling,
        1.6,
      ),
    layers.includes("directrices") &&
      curves(
        "directrices",
        families.flatMap((i) => [0, 1].map(along[1 - i])),
        color ?? settings.colours.ink,
        4,
      ),
  ];
}

/** The surface before a design was applied, as a wire frame with its own point. */
function earlierSurface(stage) {
  const { surface, point, result } = stage.before;
  const { before } = settings.colours;
  const along = rulingsOf(stage, heights(stage, surface));
  const place = placeOf(stage, point);
  return [
    curves(
      "before",
      along.flatMap((ruling) => steps([0, 1], 6).map(ruling)),
      before,
      3,
      [0],
    ),
    place &&
      marker("point before", [...place, stage.height.place(result)], result, {
        color: before,
        symbol: "diamond",
        size: 5,
      }),
  ];
}

const marker = (name, [u, v, w], result, look) => ({
  name,
  type: "scatter3d",
  mode: "markers",
  x: [u],
  y: [v],
  z: [w + 0.01],
  marker: look,
  hoverinfo: "text",
  text: [`R = ${reliability(result)}`],
});

function traces(stage, height) {
  const { colours } = settings;
  const { view, family, inside, target } = stage;
  const sweeping = stage.sweep?.kind === "surface";
  const shown = (layer) => view.layers.includes(layer) || (sweeping && ["planes", "lines"].includes(layer));
  const heightAt = heights(stage, stage.surface, height);
  const members = family?.map(({ surface }) => heights(stage, surface, height));
  const trail = stage.sweep ? members?.filter((_, i) => family[i].chance.r <= stage.sweep.at) : null;
  const surfaces = members && !trail ? members : [heightAt];
  const [u, v] = [stage.x.place(stage.point[0].r), stage.y.place(stage.point[1].r)];
  const cutLines = (i, at) => surfaces.map((surface) => rulingsOf(stage, surface)[i](at));
  const level = target && height.place(target);
  const borders = (family && !trail ? family : [stage]).map(({ surface }) =>
    border({ ...stage, surface })
      .filter((point) => point[1] <= stage.reach)
      .map((point) => [...point, level]),
  );
  const w = height.place(stage.result);
  return [
    surfaces.map((surface, i) => ruledSurface(stage, surface, surfaces === members ? settings.familyColours[i] : null)),
    trail?.map((surface, i) =>
      ruledSurface(
        { ...stage, view: { ...view, layers: ["surface", "directrices"] } },
        surface,
        settings.familyColours[i],
      ),
    ),
    stage.before && earlierSurface(stage),
    shown("planes") && inside[1] && plane("cutting plane y", (s, t) => [s, v, t], colours.x),
    !sweeping && shown("planes") && inside[0] && plane("cutting plane x", (s, t) => [u, s, t], colours.y),
    shown("lines") && inside[1] && curves("line along x", cutLines(0, v), colours.x, 8),
    !sweeping && shown("lines") && inside[0] && curves("line along y", cutLines(1, u), colours.y, 8),
    shown("target") &&
      target &&
      level >= 0 &&
      level <= 1 && [
        plane("target plane", (s, t) => [s, t, level], colours.target),
        curves(
          "target",
          borders.filter((line) => line.length),
          colours.target,
          6,
        ),
      ],
    shown("point") &&
      inside.every(Boolean) &&
      w >= 0 &&
      w <= 1 + 1e-9 &&
      marker("point", [u, v, w], stage.result, { size: 8, color: colours.ink }),
    // Plotly takes the whole scene away when it has no trace.
    { name: "anchor", type: "scatter3d", mode: "lines", x: [0], y: [0], z: [0], hoverinfo: "skip" },
  ]
    .flat(Infinity)
    .filter(Boolean);
}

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
