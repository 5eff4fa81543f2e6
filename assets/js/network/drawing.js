// Editing on the drawing.
import { byId, put, toggles } from "../core/dom.js";
import { addLink, addNode, changeNode, removeLink, removeNode, splitLink, toggleTerminal } from "../core/edits.js";
import { nameOf } from "../core/names.js";
import { find } from "../core/study.js";
import { drawnVariables } from "../core/variables.js";
import { attempt, commit, drag, state, update } from "../shell/session.js";
import { mapView } from "../views/map.js";

const TOOLS = [
  ["move", "Move", "Drag a node to move it; click a link or node to find it in the table"],
  ["node", "Add node", "Click where the node should be"],
  ["link", "Add link", "Click one end, then the other; a click on empty paper makes a node"],
  ["split", "Split link", "Click a link to put a node in it; each half gets half its failures"],
  ["remove", "Remove", "Click a link, or a node to remove it with its links"],
  ["source", "Sources", "Click the nodes that supply the others"],
  ["terminal", "Terminals", "Click the nodes that must reach each other"],
];

/** `onPick(kind, id)` is told of a link or node that the user points out. */
export function drawingPanel(onPick) {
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

  const clicks = {
    move: (hit) => (hit.node ? onPick("nodes", hit.node.id) : hit.link && onPick("links", hit.link.id)),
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
        node.source ? study : { ...study, connect: "supply" },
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
      return state.tool !== "split";
    },
    get nodesOnly() {
      return ["link", "source", "terminal"].includes(state.tool);
    },
    grab,
    click: attempt((hit) => clicks[state.tool](hit)),
    hover: (hit) => startNode() && map.sketch(startNode().position, hit.position),
  });
  const tools = toggles("Tool", TOOLS, (tool) => ((start = null), update({ tool })));
  put(byId("drawing-bar"), tools.element);
  addEventListener("keydown", (event) => event.key === "Escape" && ((start = null), map.sketch(null)));
  new ResizeObserver(() => update({})).observe(byId("editor-map"));

  return (study) => {
    tools.show(state.tool);
    byId("drawing-hint").textContent = TOOLS.find(([tool]) => tool === state.tool)[2];
    map.draw(
      study,
      new Map(
        drawnVariables(study)
          .slice(0, 2)
          .map((id, i) => [id, "xy"[i]]),
      ),
      state.opened,
    );
  };
}
