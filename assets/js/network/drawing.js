// Editing on the drawing.
import { byId, menu, put, toggles } from "../core/dom.js";
import {
  addLink,
  addNode,
  changeNode,
  removeLink,
  removeNode,
  splitLink,
  toggleTerminal,
  toggleValve,
} from "../core/edits.js";
import { nameOf } from "../core/names.js";
import { find, needsSource } from "../core/study.js";
import { drawnVariables, variableFor } from "../core/variables.js";
import { attempt, commit, drag, state, update } from "../shell/session.js";
import { mapView } from "../views/map.js";
import { picker } from "../views/picker.js";
import { selectionCaption } from "./selection.js";

const TOOLS = [
  ["move", "Move", "Drag a node. Click a part to see who depends on it; Shift-click adds more"],
  ["node", "Add node", "Click where the node should be"],
  ["link", "Add link", "Click one end, then the other; a click on empty paper makes a node"],
  ["split", "Split link", "Click a link to put a node in it; each half gets half its failures"],
  ["remove", "Remove", "Click a link, or a node to remove it with its links"],
  ["source", "Sources", "Click the nodes that supply the others"],
  ["terminal", "Terminals", "Click the nodes that must reach each other"],
  [
    "valve",
    "Valves",
    "Click a link near one end to place or remove a valve, breaker or fuse. A failure takes out all up to the nearest ones",
  ],
];
const FOR_NODES = ["link", "source", "terminal"];

/** `onPick(kind, id)` is told of a link, node or group that the user points out. */
export function drawingPanel(selection, onPick) {
  let start = null; // the id of the node at which a new link begins
  const startNode = () => (state.tool === "link" && start !== null ? find(state.study.network.nodes, start) : null);

  function withNodeAt({ node, position }) {
    const study = node ? state.study : addNode(state.study, position);
    return [study, (node ?? study.network.nodes.at(-1)).id];
  }

  function link(from, hit) {
    const [study, to] = withNodeAt(hit);
    start = null;
    if (from === to) return update({});
    const linked = addLink(study, from, to);
    const { id, length } = linked.network.links.at(-1);
    const [a, b] = [from, to].map((end) => nameOf(linked.network.nodes, end));
    commit(`Added link ${id} from ${a} to ${b}${length ? `, ${length} m by the drawing's scale` : ""}`, linked);
  }

  function select(kind, part, adding) {
    if (adding) return selection.toggle(variableFor(kind, part));
    selection.set([variableFor(kind, part)]);
    onPick(kind, part.id);
  }

  const hasValve = (link, node) => state.study.network.valves?.some((v) => v.link === link.id && v.node === node);
  const beside = (node) => `beside ${nameOf(state.study.network.nodes, node)}`;
  function valveAt(link, node) {
    const label = `${hasValve(link, node) ? "Removed the" : "Placed a"} valve on ${link.id} ${beside(node)}`;
    commit(label, toggleValve(state.study, link.id, node));
  }

  function askForEnd(link, x, y) {
    const item = (node) => [`${hasValve(link, node) ? "Remove" : "Place"} ${beside(node)}`, () => valveAt(link, node)];
    menu(x, y, `Valve on ${link.id}`, [...new Set([link.from, link.to])].map(item));
  }

  const clicks = {
    move({ node, link }, { shiftKey }) {
      if (node || link) select(node ? "nodes" : "links", node ?? link, shiftKey);
      else if (!shiftKey) selection.set([]);
    },
    valve({ link, along }, { clientX, clientY }) {
      if (!link) return;
      if (Math.abs(along - 0.5) < 0.05) askForEnd(link, clientX, clientY);
      else valveAt(link, along < 0.5 ? link.from : link.to);
    },
    node(hit) {
      const [study, id] = withNodeAt(hit);
      if (!hit.node) commit(`Added node ${id}`, study);
    },
    link(hit) {
      if (startNode()) return link(start, hit);
      clicks.node(hit);
      start = (hit.node ?? state.study.network.nodes.at(-1)).id;
    },
    split: (hit) =>
      hit.link && commit(`Split link ${hit.link.id}`, splitLink(state.study, hit.link.id, hit.point, hit.segment)),
    remove(hit) {
      if (hit.node) commit(`Removed node ${hit.node.id}`, removeNode(state.study, hit.node.id));
      if (hit.link) commit(`Removed link ${hit.link.id}`, removeLink(state.study, hit.link.id));
    },
    source({ node }) {
      if (!node) return;
      const study = changeNode(state.study, node.id, { source: !node.source });
      commit(
        `${node.id} is ${node.source ? "no longer " : ""}a source`,
        node.source || needsSource(study.connect) ? study : { ...study, connect: "supply" },
      );
    },
    terminal({ node }) {
      const study = node && toggleTerminal(state.study, node.id);
      if (node) commit(`${node.id} is ${study.connect.includes(node.id) ? "" : "no longer "}a terminal`, study);
    },
  };

  function grab({ node }) {
    if (node && state.tool === "link") {
      return (hit, released) => (released ? attempt(link)(node.id, hit) : map.sketch(node.position, hit.position));
    }
    if (!node || state.tool !== "move") return null;
    return ({ position }, released) => {
      const study = changeNode(state.study, node.id, { position });
      if (released) commit(`Moved node ${node.id}`, study);
      else drag(study);
    };
  }

  const map = mapView(byId("editor-map"), {
    get nodes() {
      return !["split", "valve"].includes(state.tool);
    },
    get nodesOnly() {
      return FOR_NODES.includes(state.tool);
    },
    grab,
    click: attempt((hit, event) => clicks[state.tool](hit, event)),
    hover: (hit) => startNode() && map.sketch(startNode().position, hit.position),
  });
  const tools = toggles("Tool", TOOLS, (tool) => ((start = null), update({ tool })));
  put(byId("drawing-bar"), tools.element);

  /** A name does what a click on its link or node would. Tools that need a place on the paper only find it. */
  function named({ kind, part, name }, event) {
    const { left, bottom } = search.getBoundingClientRect();
    map.reveal(name);
    if (state.tool === "valve") return askForEnd(part, left, bottom);
    if (state.tool === "remove" || FOR_NODES.includes(state.tool))
      return clicks[state.tool]({ [kind.slice(0, -1)]: part });
    update({ tool: "move" });
    select(kind, part, event.shiftKey);
  }
  const kinds = () =>
    FOR_NODES.includes(state.tool)
      ? ["nodes"]
      : ({ valve: ["links"], remove: ["links", "nodes"] }[state.tool] ?? ["links", "nodes", "groups"]);
  const search = picker("Pick by name", () => state.study.network, kinds, attempt(named));
  put(byId("drawing-tools"), search);
  const drawCaption = selectionCaption(selection, (id) => select("groups", { id }));
  addEventListener("keydown", (event) => event.key === "Escape" && ((start = null), map.sketch(null)));
  new ResizeObserver(() => update({})).observe(byId("editor-map"));

  return (study) => {
    tools.show(state.tool);
    const failure = drawCaption(TOOLS.find(([tool]) => tool === state.tool)[2]);
    const axes = drawnVariables(study)
      .slice(0, 2)
      .map((id, i) => [id, "xy"[i]]);
    map.draw(study, failure?.marked ?? new Map(axes), state.opened, failure?.extras);
  };
}
