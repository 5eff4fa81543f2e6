// The screenings, round by round.
import { el } from "../core/dom.js";
import { counted } from "../core/numbers.js";
import { note } from "../reports/parts.js";

const RULES = {
  resources: "Give every other link its least use of a resource, and drop the options that no longer fit.",
  reliability: "Give every other link its best option, and drop the options that still fall short.",
};

function round({ kind, designs, count, removed }, i) {
  const entry = ([link, type, units, reason]) => el("li", {}, el("b", {}, `${link}, ${units} × ${type}`), ` ${reason}`);
  return el(
    "details",
    { open: i === 0 },
    el("summary", {}, `By ${kind}: ${counted(count, "option")} removed, `, el("b", {}, designs), " designs left"),
    note(RULES[kind]),
    el("ul", {}, removed.map(entry), count > removed.length && el("li", {}, `and ${count - removed.length} more`)),
  );
}

export const roundsList = ({ count, rounds, feasible, proven_optimal: proven }) => [
  el("p", {}, el("b", {}, count), " designs at the start."),
  rounds.map(round),
  el(
    "p",
    {},
    rounds.length ? "Neither screening removes any more. " : "Neither screening removes an option. ",
    proven || feasible === false ? "The search of the rest was complete." : "The search of the rest is not complete.",
  ),
  !rounds.length && Object.entries(RULES).map(([kind, rule]) => note(`By ${kind}: ${rule}`)),
];
