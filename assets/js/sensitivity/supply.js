// Who is cut off: by the links picked on the map, and the chance of supply of a picked node.
import { button, el } from "../core/dom.js";
import { nameOf } from "../core/names.js";
import { counted, reliability, unreliability } from "../core/numbers.js";
import { card, csvButton, note, pairs, setText } from "../reports/parts.js";
import { update } from "../shell/session.js";
import { digitsOf } from "../views/result.js";

const NAMED = 200;

export function supplyTopic({ isolated, supplied }, { network }, page) {
  if (!isolated) {
    return el(
      "p",
      {},
      "This network has no source. ",
      button("Mark the sources", () => update({ page: "network", tool: "source" })),
    );
  }
  const { links, nodes } = page.picked();
  page.paint({ dry: isolated, ringed: nodes, severed: links });
  const named = (id) => nameOf(network.nodes, id);
  const names = setText(isolated.slice(0, NAMED).map(named)) + (isolated.length > NAMED ? ", …" : "");
  const chance = ([id, result]) =>
    pairs([
      ["Node", named(id)],
      ["Supplied", reliability(result, digitsOf(result))],
      ["Not supplied", unreliability(result, 4)],
      ["Method", result.method],
    ]);
  return [
    el(
      "div",
      {},
      card(
        "If these links fail",
        [
          links.length > 0 && button("Mend all", page.mend),
          csvButton("cut-off", () => [["node"], ...isolated.map((id) => [id])]),
        ],
        note("Click links on the map to break or mend them. The nodes that then reach no source turn red."),
        pairs([
          ["Broken", setText(links)],
          ["Cut off", counted(isolated.length, "node")],
        ]),
        isolated.length > 0 && el("p", { id: "cut-off" }, names),
      ),
    ),
    el(
      "div",
      {},
      card(
        "Supply of one node",
        null,
        note(
          "Press “Pick a node” over the map and click one, for the chance that it works and reaches a source, at the links' own values.",
        ),
        supplied.map(chance),
      ),
    ),
  ];
}
