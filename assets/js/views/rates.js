// @ts-check
// In place of the headline, while no link has a value: the question of how often they fail, and for how long.
import { button, el, onceFor, put } from "../core/dom.js";
import { withFields } from "../core/edits.js";
import { counted, parseAmount } from "../core/numbers.js";
import { builtOf, unitsOf } from "../core/units.js";

/**
 * @param {string} label
 * @param {string} example
 * @param {string} unit
 */
function entry(label, example, unit) {
  const input = el("input", { type: "text", value: example, "aria-label": label, inputmode: "decimal" });
  return { element: el("label", { class: "labelled" }, input, unit), amount: () => parseAmount(input.value) };
}

/**
 * Adds the form to `holder`, and gives the function that shows or hides it.
 * @param {import("../core/session.js").Session} session
 * @param {HTMLElement} holder
 */
export function ratesQuestion({ state, commit, attempt, offers }, holder) {
  const form = holder.appendChild(el("form", { class: "rates", hidden: true, "aria-label": "Failure rate" }));

  const fill = onceFor((/** @type {number} */ measured, /** @type {number} */ others) => {
    const unit = measured ? "failures per km a year" : "failures a year";
    const rate = entry(measured ? "Failure rate per km" : "Failure rate", "0.2", unit);
    const repair = entry("Hours to repair", "8", "hours to repair");
    const without = `failures a year on ${counted(others, "link")} with no length, such as pumps`;
    const rest = measured && others ? entry("Failure rate of links with no length", "0", without) : null;
    const give = attempt(() => {
      const [value, mttr, plain] = [rate.amount(), repair.amount(), (rest ?? rate).amount()];
      if (!mttr) throw new Error("With no time to repair, nothing is ever out. Give more than 0 hours.");
      const outages = (/** @type {import("../core/types.js").Link} */ link) =>
        builtOf(link.length == null ? { rate: plain, mttr } : { rate_per_km: value, mttr }, unitsOf(link));
      const label = `Gave the links ${value} ${unit} and ${mttr} h to repair`;
      commit(
        label,
        withFields(state.study, "links", () => true, outages),
      );
    });
    form.onsubmit = (/** @type {Event} */ event) => (event.preventDefault(), give());
    put(
      form,
      el("strong", {}, "How often do the links fail?"),
      el("p", {}, "This network has no reliabilities. These numbers are only an example: put in your own."),
      el("div", { class: "row" }, rate.element, repair.element, rest?.element),
      el(
        "div",
        { class: "tools" },
        el("button", { class: "primary" }, "Use these rates"),
        button("Other ways…", attempt(offers.r[1]), { "data-offer": "r", title: "One reliability, MTBF or a table" }),
      ),
    );
  });

  return (/** @type {boolean} */ asking) => {
    form.hidden = !asking;
    if (!asking) return;
    const { links } = state.study.network;
    const measured = links.filter((link) => link.length != null).length;
    fill(measured, links.length - measured);
  };
}
