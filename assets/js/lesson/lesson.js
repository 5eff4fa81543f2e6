// The lesson: opens each step's study in the real views, and gives the user's own study back at the end.
import { button, byId, copyButton, el, options, put } from "../core/dom.js";
import { withFields, withView } from "../core/edits.js";
import { ofR } from "../core/numbers.js";
import { Section } from "../core/section.js";
import { valueOf } from "../core/variables.js";
import { ask, attempt, clearNotice, compute, look, onChange, settledStudy, state, update } from "../shell/session.js";
import { factsOf, STEPS } from "./steps.js";

const MARK = "#lesson=";
let own = null; // what the user had before the lesson
let wanted = null;

async function studyOf({ network, r, values = {}, view, spares }) {
  const { study } = await ask("builtin", { name: network });
  const valued = withFields(
    study,
    "links",
    ({ id }) => values[id] ?? r,
    ({ id }) => ofR(values[id] ?? r),
  );
  const allocation = spares && { options: [], doubling: 2, budgets: { spares }, objective: "exact" };
  return { ...withView(valued, { axes: ["d1", "d2"], ...view }), allocation };
}

const open = attempt(async (step) => {
  wanted = step;
  const study = await studyOf(step);
  const { links, fields, method } = await compute("section", { study });
  if (wanted !== step) return;
  own ??= { study: settledStudy(), page: state.page, done: state.done, undone: state.undone };
  history.replaceState(null, "", MARK + step.id);
  clearNotice();
  const { page = "explore", solo = "surface", topic } = step;
  const topics = { ...state.topics, [page]: topic };
  update({ study, page, solo, topics, lesson: step, dragging: false, done: [], undone: [], opened: state.opened + 1 });
  draw(step, step.tell(factsOf(new Section(links, fields, method), (id) => valueOf(study, id))));
});

function close(changes) {
  own = wanted = null;
  history.replaceState(null, "", location.pathname + location.search);
  byId("lesson").hidden = true;
  document.body.classList.remove("teaching", "veiled");
  update({ lesson: null, solo: state.presenting ? "surface" : null, dragging: false, ...changes });
}

function leave() {
  close({ ...own, page: state.presenting ? "explore" : own.page, opened: state.opened + 1 });
  byId("teach").focus();
}

let reveal = null;

/** Forwards, an open question is answered first. */
export function turnStep(by) {
  if (by > 0 && reveal) return reveal();
  const next = STEPS[STEPS.indexOf(wanted) + by];
  if (next) open(next);
}

function draw(step, { says, question, attempt: task }) {
  const place = STEPS.indexOf(step);
  const steps = el(
    "select",
    { "aria-label": "Step of the lesson" },
    options(STEPS.map(({ id, title }, i) => [id, `${i + 1}. ${title}`])),
  );
  steps.value = step.id;
  steps.addEventListener("change", () => open(STEPS[steps.selectedIndex]));
  const turn = (label, by, kind = "") =>
    button(label, () => open(STEPS[place + by]), { class: `turn ${kind}`, disabled: !STEPS[place + by] });
  const title = el("h2", { tabindex: -1 }, step.title);
  const doing = el("div", { class: "task", "aria-live": "polite" });
  const toTry = el("p", {}, el("b", {}, "Try: "), task);

  function answer(guess) {
    reveal = null;
    document.body.classList.remove("veiled");
    const verdict = guess === undefined ? "Answer:" : guess === question.right ? "✓ Right:" : `✕ Not ${guess} but`;
    put(
      doing,
      el(
        "p",
        { id: "verdict-of-guess" },
        el("b", { class: guess && guess !== question.right ? "fault" : null }, `${verdict} ${question.right}. `),
        question.why,
      ),
      toTry,
    );
    look(withView(state.study, step.revealed));
    title.focus();
  }
  reveal = question ? () => answer() : null;
  const guesses = question?.choices.map((choice) => button(choice, () => answer(choice), { class: "guess" }));
  put(
    doing,
    question ? [el("p", {}, el("b", {}, "Predict: "), question.ask), el("div", { class: "row" }, guesses)] : toTry,
  );
  const inSelect = document.activeElement?.matches("#lesson select");
  put(
    byId("lesson"),
    el(
      "header",
      {},
      title,
      el("span", { class: "aside" }, `${place + 1} of ${STEPS.length}`),
      steps,
      copyButton("Copy link", location.href, { class: "copy" }),
      turn("Back", -1),
      turn("Next", 1, "primary"),
      button("Leave", leave, { title: "Back to your own study" }),
    ),
    el("p", {}, says),
    doing,
  );
  byId("lesson").hidden = false;
  document.body.classList.add("teaching");
  document.body.classList.toggle("veiled", Boolean(question));
  (inSelect ? steps : title).focus();
}

export const toggleLesson = () => (state.lesson ? leave() : open(STEPS[0]));

/** Follows the address, and steps aside when the user opens another network. */
export async function watchLesson() {
  onChange(() => {
    const edit = state.done.at(-1);
    if (state.lesson && edit?.opening) close({ done: [...own.done, { ...edit, before: own.study }] });
  });
  const follow = () =>
    location.hash.startsWith(MARK) && open(STEPS.find(({ id }) => MARK + id === location.hash) ?? STEPS[0]);
  addEventListener("hashchange", follow);
  await follow();
}
