// The strip under the header: what was read, and what went wrong. A notice lasts until the next edit or undo.
import { button, byId, el, put } from "../core/dom.js";
import { onChange, state, update } from "../core/store.js";

let shown = null; // the history, and for an error the page, that the notice is about

export const clearNotice = () => ((shown = null), put(byId("notices")));

onChange(() => {
  if (shown && (shown.done !== state.done || (shown.page ?? state.page) !== state.page)) clearNotice();
});

/** `actions` are [label, function] pairs. */
export function notify(sentences, actions = [], kind = "note") {
  if (!sentences.length) return clearNotice();
  shown = { done: state.done, page: kind === "error" ? state.page : null };
  const close = button("×", clearNotice, { class: "quiet", "aria-label": "Dismiss" });
  const offers = actions.map(([label, act]) => button(label, attempt(act)));
  const role = kind === "error" ? "alert" : null;
  put(byId("notices"), el("div", { class: `notice ${kind}`, role }, el("p", {}, sentences.join(" ")), offers, close));
}

export const complain = (error, actions = []) => notify([error.message], actions, "error");

/** Show the page as busy for as long as the action takes. */
export async function underWay(action) {
  update({ actions: state.actions + 1 });
  try {
    return await action();
  } finally {
    update({ actions: state.actions - 1 });
  }
}

/** Wrap an action so that its failure is shown, and the study stays as it was. */
export function attempt(action) {
  return async (...given) => {
    try {
      await underWay(() => action(...given));
    } catch (error) {
      complain(error);
    }
  };
}
