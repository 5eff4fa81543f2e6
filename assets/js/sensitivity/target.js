// Backwards: what the links would need for R to reach the target.
import { el, field } from "../core/dom.js";
import { counted, ofR, parseShare, plainNumber, reliability } from "../core/numbers.js";
import { chanceOf } from "../core/study.js";
import { setView } from "../explore/controls.js";
import { card, csvButton, note, pairs, table } from "../reports/parts.js";

const ROWS = 300;

/** The target is the one of Explore. */
export function targetField(target) {
  const typed = field("Target reliability", (text) => setView({ target: text.trim() ? parseShare(text) : null }));
  typed.show(plainNumber(target, 15));
  return el("label", { class: "labelled" }, el("span", {}, "Target R"), typed.element);
}

export function targetTopic({ target, result, alone, together }, { network: { links } }, page) {
  const met = target > 0.5 ? result.q <= ofR(target).q : result.r >= target;
  const enough = links.map((_, i) => i).filter((i) => alone[i]);
  const ease = (i) => (met ? -1 : 1) * (alone[i].q / (chanceOf(links[i]).q || 1e-300));
  const order = [...enough.sort((a, b) => ease(b) - ease(a)), ...links.map((_, i) => i).filter((i) => !alone[i])];
  const needed = (chance) => (chance ? (chance.r ? reliability(chance) : "any") : "none suffices");
  const row = (i) => [[links[i].id, reliability(chanceOf(links[i])), needed(alone[i])], () => page.choose(links[i].id)];
  const rows = () => [
    ["id", "reliability", "needed"],
    ...links.map((link, i) => [link.id, chanceOf(link).r, alone[i]?.r ?? "none suffices"]),
  ];
  const verdict = met
    ? "The target is met. Each link could fall to the value shown, if the others stay."
    : enough.length
      ? `Improving any one of ${counted(enough.length, "link")} would be enough.`
      : "No single link suffices, even a perfect one.";
  page.paint({ marked: met ? [] : enough.map((i) => links[i].id) });
  return [
    el(
      "div",
      {},
      card(
        `One link alone (${result.method})`,
        [targetField(target), csvButton("needs", rows)],
        el("p", { class: "verdict" }, verdict),
        table(["Link", "Has", "Needs"], order.slice(0, ROWS).map(row)),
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
