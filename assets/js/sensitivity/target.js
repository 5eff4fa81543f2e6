// Backwards: what the links would need for R to reach the target.
import { el, field } from "../core/dom.js";
import { counted, ofR, parseShare, plainNumber, reliability } from "../core/numbers.js";
import { titleOf, valueOf } from "../core/variables.js";
import { card, csvButton, note, pairs, table } from "../reports/parts.js";
import { setView } from "../shell/session.js";

const ROWS = 300;

/** The target is the one of Explore. */
export function targetField(target) {
  const typed = field("Target reliability", (text) => setView({ target: text.trim() ? parseShare(text) : null }));
  typed.show(plainNumber(target, 15));
  return el("label", { class: "labelled" }, el("span", {}, "Target R"), typed.element);
}

export function targetTopic({ target, result, variables, alone, together }, study, page) {
  const has = (i) => valueOf(study, variables[i]);
  const met = target > 0.5 ? result.q <= ofR(target).q : result.r >= target;
  const enough = variables.map((_, i) => i).filter((i) => alone[i]);
  const ease = (i) => (met ? -1 : 1) * (alone[i].q / (has(i).q || 1e-300));
  const order = [...enough.sort((a, b) => ease(b) - ease(a)), ...variables.map((_, i) => i).filter((i) => !alone[i])];
  const needed = (chance) => (chance ? (chance.r ? reliability(chance) : "any") : "none suffices");
  const row = (i) => [
    [titleOf(study.network, variables[i]), reliability(has(i)), needed(alone[i])],
    () => page.choose(variables[i]),
  ];
  const rows = () => [
    ["id", "reliability", "needed"],
    ...variables.map((name, i) => [name, has(i).r, alone[i]?.r ?? "none suffices"]),
  ];
  const verdict = met
    ? "The target is met. Each link could fall to the value shown, if the others stay."
    : enough.length
      ? `Improving any one of ${counted(enough.length, "link")} would be enough.`
      : "No single link suffices, even a perfect one.";
  page.paint({ marked: met ? [] : enough.map((i) => variables[i]) });
  return [
    el(
      "div",
      {},
      card(
        `One link alone (${result.method})`,
        [targetField(target), csvButton("needs", rows)],
        el("p", { class: "verdict" }, verdict),
        table(["Link", "Has", "Needs"], order.slice(0, ROWS).map(row)),
        order.length > ROWS && note(`The first ${ROWS} are shown; the CSV has all.`),
      ),
    ),
    el(
      "div",
      {},
      card(
        "All links together",
        null,
        pairs([
          ["R now", reliability(result)],
          ["Every link needs", needed(together)],
        ]),
        note(
          together
            ? "With all links at that one value, R reaches the target."
            : "Even with perfect links, R stays under the target.",
        ),
      ),
    ),
  ];
}
