// @ts-check
// What the picked links take out of service, the valves that shut them off, and who then loses supply.
import { button, el, field, onceFor, put } from "../core/dom.js";
import { nameOf } from "../core/names.js";
import { counted, number } from "../core/numbers.js";
import { groupVariable, titleOf, variableOf } from "../core/variables.js";
import { card, csvButton, note, pairs, percent, setText } from "../reports/parts.js";
import { loader } from "../reports/topics.js";
import { state, update } from "../shell/session.js";

/** @typedef {import("../core/types.js").Study} Study */
/** @typedef {{ links: string[], nodes: string[], valves: string[][], demand: number, total: number }} Segment */

const NAMED = 200;

const listed = (/** @type {string[]} */ names) => setText(names.slice(0, NAMED)) + (names.length > NAMED ? ", …" : "");

/**
 * @param {{ isolated: string[], segment: Segment }} reply
 * @param {import("../core/types.js").Network} network
 * @param {string[]} picked
 */
function findings({ isolated, segment }, network, picked) {
  const named = (/** @type {string} */ id) => nameOf(network.nodes, id);
  const { links, nodes, valves, demand, total } = segment;
  const out = [...links, ...nodes.map((id) => `node ${named(id)}`)];
  const valved = picked.length > 0 && network.valves?.length > 0;
  const rows = [
    ["Broken", listed(picked.map((name) => titleOf(network, name)))],
    (valved || out.length > picked.length) && [valved ? "Segment" : "Out", listed(out)],
    valved && ["Close", listed(valves.map(([link, node]) => `${link} at ${named(node)}`))],
    ["Cut off", counted(isolated.length, "node")],
    total > 0 && isolated.length > 0 && ["Demand lost", `${number(demand, 5)} (${percent(demand / total)})`],
  ];
  return [pairs(rows.filter(Boolean)), isolated.length > 0 && el("p", { id: "cut-off" }, listed(isolated.map(named)))];
}

/** @param {(name: string) => void} reveal brings a variable into sight on the map */
export function isolationCard(reveal) {
  /** @type {string[]} */
  let picked = [];
  /** @type {{ severed?: string[], dry?: string[], shut?: { link: string, node: string }[] }} */
  let marks = {};
  const pick = (/** @type {string[]} */ names) => ((picked = names), update({}));
  const toggle = (/** @type {string} */ name) =>
    pick(picked.includes(name) ? picked.filter((other) => other !== name) : [...picked, name]);

  function breakByName(/** @type {string} */ text) {
    const id = text.trim();
    if (!id) return;
    const name = [id, groupVariable({ id })].find((each) => variableOf(state.study.network, each));
    if (!name) throw new Error(`No link or group is called “${id}”. Give its id, as in the table of links.`);
    finder.element.value = "";
    reveal(name);
    if (!picked.includes(name)) toggle(name);
  }
  const finder = field("Break a link by its name", breakByName, { placeholder: "Name of a link or group" });
  const mend = button("Mend all", () => pick([]));
  const answer = el("div");
  const load = loader("sensitivity", answer);
  const element = el(
    "div",
    { id: "isolation" },
    card(
      "If these links fail",
      [mend, csvButton("cut-off", () => [["node"], ...(marks.dry ?? []).map((id) => [id])])],
      note("Click links on the map to break or mend them. The nodes that then reach no source turn red."),
      finder.element,
      answer,
    ),
  );

  const dropStale = onceFor((network) => (picked = picked.filter((name) => variableOf(network, name))));
  const startAfresh = onceFor(() => (picked = []));
  const ask = onceFor((network, names) => {
    marks = { severed: names };
    put(answer);
    const show = (/** @type {Parameters<typeof findings>[0]} */ reply) => {
      const shut = reply.segment.valves.map(([link, node]) => ({ link, node }));
      marks = { severed: reply.segment.links, dry: reply.isolated, shut };
      return findings(reply, network, names);
    };
    load("supply", { ...state.study, connect: "supply" }, show, { picked: { links: names } });
  });

  return {
    element,
    toggle,
    /** Brings the card up to date, and gives its marks for the map. */
    draw(/** @type {Study} */ { network }) {
      startAfresh(state.opened);
      dropStale(network);
      mend.hidden = !picked.length;
      if (!state.dragging) ask(network, picked);
      return marks;
    },
  };
}
