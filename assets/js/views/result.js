// The headline: R, Q and how sure they are; or the progress of the work, or why there is no result.
import { button, el, put } from "../core/dom.js";
import { bound, reliability, unreliability } from "../core/numbers.js";
import { describeCriterion, unpicked } from "../core/study.js";
import { hoursText, yearlyText } from "../core/yearly.js";
import { basisView } from "./basis.js";
import { ratesQuestion } from "./rates.js";

const METHODS = { exact: "exact", bounds: "proven bounds", estimate: "estimate", preview: "preview" };
const CAVEAT = "Connectivity only: no pressure, capacity, flow direction or switching time.";

/** No more digits than the result has. */
export function digitsOf({ method, r, q, qLower, qUpper }) {
  if (method === "exact" || method === "preview") return method === "exact" ? 10 : 4;
  const sure = Math.log10(Math.max(Math.min(r, q), 1e-300) / Math.max(qUpper - qLower, 1e-300));
  return Math.max(3, Math.min(10, Math.ceil(sure) + 2));
}

function explanation(result, connect) {
  if (result.method === "preview") return "Interpolated while all links move; it is computed when you let go.";
  const chance = `The chance that ${describeCriterion(connect)}.`;
  if (result.method === "exact") return `${chance} Connectivity only.`;
  const digits = result.method === "bounds" ? digitsOf(result) + 1 : 4;
  const low = bound({ r: result.lower, q: result.qUpper }, digits, false);
  const high = bound({ r: result.upper, q: result.qLower }, digits, true);
  return `${low} ≤ R ≤ ${high}${result.method === "estimate" ? " with 95% confidence" : ""}. Connectivity only.`;
}

/** Under "demand" they are averages over all demand, and have trade names. */
function yearlyFigures(result, interruptions, connect) {
  const figure = (kind, text, unit, trade) =>
    el(
      "span",
      {},
      result.method === "exact" ? "" : "≈ ",
      el("output", { class: kind }, text),
      ` ${unit} `,
      connect === "demand" &&
        el("abbr", { title: `The mean over all demand. With customers as demand, this is ${trade}.` }, trade),
    );
  return [
    figure("hours", hoursText(result), connect === "demand" ? "h a year" : "h a year disconnected", "SAIDI"),
    interruptions != null && figure("interruptions", yearlyText(interruptions), "interruptions a year", "SAIFI"),
  ];
}

export function resultView(session, holder) {
  const { state, resultOf, interruptionsOf, asksForRates, cancel, retry } = session;
  const yearly = el("div", { class: "yearly" });
  const numbers = el("div", { class: "numbers" });
  const method = el("span");
  const words = el("span", { title: CAVEAT });
  const bar = el("progress", { max: 1, "aria-label": "Progress" });
  const stop = button("Cancel", cancel);
  const again = button("Try again", retry);
  put(holder, numbers, yearly, el("div", { class: "words" }, method, words, bar, stop, again));
  const drawBasis = basisView(session, holder);
  const drawQuestion = ratesQuestion(session, holder);
  return () => {
    const { study, work, trouble } = state;
    const asking = asksForRates(study);
    drawQuestion(asking);
    if (asking) return void (put(numbers), put(yearly));
    drawBasis();
    const result = resultOf(study);
    const prompt = unpicked(study);
    method.hidden = !result;
    numbers.classList.toggle("stale", !result);
    // A line that comes or goes would move the view under the pointer.
    if (!state.dragging)
      yearly.hidden = study.connect !== "demand" && !study.network.links.some((link) => link.mttr != null);
    put(yearly, result && !yearly.hidden && yearlyFigures(result, interruptionsOf(study), study.connect));
    if (result) {
      const digits = digitsOf(result);
      const sign = result.method === "exact" ? " = " : " ≈ ";
      put(
        numbers,
        el("span", { class: "big" }, el("i", {}, "R"), sign, el("output", { class: "r" }, reliability(result, digits))),
        el("span", {}, el("i", {}, "Q"), sign, el("output", { class: "q" }, unreliability(result))),
      );
      Object.assign(method, { className: `method ${result.method}`, textContent: METHODS[result.method] });
    } else if (trouble || prompt || work?.long || !numbers.firstChild) {
      put(numbers, el("span", { class: "big" }, el("i", {}, "R"), trouble || prompt ? " = ?" : " = …"));
    }
    const busy = Boolean(work?.long);
    words.textContent =
      prompt ?? trouble ?? (busy ? `${work.stage}…` : result ? explanation(result, study.connect) : words.textContent);
    words.classList.toggle("fault", Boolean(trouble));
    bar.hidden = stop.hidden = !busy;
    again.hidden = !trouble;
    if (busy) bar.value = work.done;
  };
}
