// Minimal cuts and paths, and the bounds that follow from them.
import { el } from "../core/dom.js";
import { endsOf } from "../core/names.js";
import { counted, number, reliability } from "../core/numbers.js";
import { settings } from "../core/settings.js";
import { find, hasDemands } from "../core/study.js";
import {
  card,
  chart,
  csvButton,
  figureButton,
  line,
  note,
  pairs,
  setText,
  table,
  unlessRefused,
} from "../reports/parts.js";
import { resultOf } from "../shell/session.js";

const SHOWN = 500;

function listCard(kind, sets, about, warning, pick) {
  const rows = () => [
    ["size", "links", "probability"],
    ...sets.map(([ids, probability]) => [ids.length, ids.join(" "), probability]),
  ];
  const row = ([ids, probability]) => [
    [setText(ids), number(probability, 5)],
    (event) => pick(ids, kind === "cuts" ? "severed" : "path", event),
  ];
  return card(
    `Minimal ${kind}${sets.refused ? "" : `: ${sets.length.toLocaleString("en")}`}`,
    !sets.refused && csvButton(kind, rows),
    warning && el("p", { class: "refused" }, warning),
    unlessRefused(sets, () => [
      note(
        `${about} Pick one to see it on the network${kind === "cuts" ? ", with who is cut off" : ""}.`,
        sets.length > SHOWN && ` The ${SHOWN} likeliest are shown; the CSV has all.`,
      ),
      table(["Links", kind === "cuts" ? "All fail" : "All work"], sets.slice(0, SHOWN).map(row)),
    ]),
  );
}

function curves({ r, lines }) {
  const { colours } = settings;
  const looks = {
    "exact R": [colours.ink, 3],
    "cut bound": [colours.x, 2, "dash"],
    "path bound": [colours.y, 2, "dot"],
  };
  const traces = lines.map(([name, values]) => line(name, r, values, ...looks[name]));
  return chart(traces, "<i>r</i> of every link", "<i>R</i>", { yaxis: { rangemode: "nonnegative" } });
}

function lossCard(losses, { network }, pick) {
  const what = hasDemands(network) ? "demand" : "nodes";
  const ends = (id) => endsOf(network.nodes, find(network.links, id));
  const row = ([id, share]) => [[id, ends(id), `${number(100 * share, 3)}%`], (event) => pick([id], "severed", event)];
  return card(
    "Supply lost by one link",
    csvButton("losses", () => [["link", `share_of_${what}`], ...losses]),
    note(
      `Alone, ${counted(losses.length, "link")} can cut off supply. Pick one to see who loses it.`,
      losses.length > SHOWN && ` The first ${SHOWN} are shown; the CSV has all.`,
    ),
    table(["Link", "Ends", `Share of ${what}`], losses.slice(0, SHOWN).map(row)),
  );
}

export function cutsTopic(reply, study, pick) {
  const { cuts, bounds } = reply;
  const losses = reply.losses.length > 0 && lossCard(reply.losses, study, pick);
  if (study.network.valves?.length && cuts.refused) {
    const instead = !losses && note("Click a link on the network to see who it cuts off.");
    return el("div", {}, losses, card("Minimal cuts and paths", null, note(cuts.refused), instead));
  }
  const weighed = study.connect === "demand";
  const result = weighed ? reply.supplied : resultOf(study);
  const bound = (value, needs) =>
    value === undefined ? `none: it needs every ${needs}` : value === 1 ? "1, to 16 digits" : number(value, 11);
  const rows = [
    ["Cut bound", bound(bounds.cut, "cut")],
    (result || !weighed) && [
      `${result?.method === "exact" ? "Exact R" : "R"}${weighed ? " of supply" : ""}`,
      result ? reliability(result, 11) : "…",
    ],
    ["Path bound", bound(bounds.path, "path")],
  ];
  const drawn = reply.curves && !reply.curves.refused;
  const curveRows = ({ r, lines } = reply.curves) => {
    const columns = ["cut bound", "exact R", "path bound"].map((name) => new Map(lines).get(name));
    return [
      ["r", "cut_bound", "reliability", "path_bound"],
      ...r.map((value, i) => [value, ...columns.map((column) => column?.[i])]),
    ];
  };
  return [
    el(
      "div",
      {},
      listCard(
        "cuts",
        cuts.listed ?? cuts,
        "Links whose failure together breaks the network, with none to spare.",
        cuts.note,
        pick,
      ),
      listCard("paths", reply.paths, "Links that are enough to connect it, with none to spare.", null, pick),
    ),
    el(
      "div",
      {},
      !drawn && losses,
      card(
        "Bounds",
        drawn && [csvButton("bounds", curveRows), figureButton("bounds", () => ({ kind: "bounds" }))],
        unlessRefused(bounds, () => pairs(rows.filter(Boolean))),
        reply.curves && unlessRefused(reply.curves, curves),
      ),
    ),
  ];
}
