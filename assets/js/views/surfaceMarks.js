// The marks of the 3D view, as Plotly's traces in the unit box.
import { reliability } from "../core/numbers.js";
import { settings } from "../core/settings.js";
import { coordinates, surfaceColours } from "./plotting.js";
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

export function traces(stage, height) {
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
