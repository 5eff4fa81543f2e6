// @ts-check
// The strip that shows the notice.
import { button, el, onceFor, put } from "../core/dom.js";

/**
 * Gives the function that draws it.
 * @param {import("../core/session.js").Session} session
 * @param {HTMLElement} holder
 */
export function noticeView({ state, attempt, clearNotice }, holder) {
  const draw = onceFor((/** @type {import("../core/notices.js").Notice?} */ notice) => {
    if (!notice) return put(holder);
    const { text, actions, kind } = notice;
    const close = button("×", clearNotice, { class: "quiet", "aria-label": "Dismiss" });
    const offers = actions.map(([label, act]) => button(label, attempt(act)));
    const role = kind === "error" ? "alert" : null;
    return put(holder, el("div", { class: `notice ${kind}`, role }, el("p", {}, text), offers, close));
  });
  return () => draw(state.notice);
}
