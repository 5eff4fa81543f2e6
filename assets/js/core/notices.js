// @ts-check
// What the user is told: how a file was read, and what went wrong. A notice lasts until the next edit or undo.

/** @typedef {[label: string, act: () => unknown]} Action */
/** @typedef {{ text: string, actions: Action[], kind: "note" | "error" }} Notice */

/** @param {import("./store.js").Store} store */
export function createNotices({ state, update, onChange }) {
  let about = { done: state.done, page: state.page };

  const clearNotice = () => update({ notice: null });
  onChange(() => {
    const left = state.notice?.kind === "error" && about.page !== state.page;
    if (state.notice && (left || about.done !== state.done)) clearNotice();
  });

  /**
   * @param {string[]} sentences
   * @param {Action[]} actions
   * @param {Notice["kind"]} kind
   */
  function notify(sentences, actions = [], kind = "note") {
    about = { done: state.done, page: state.page };
    update({ notice: sentences.length ? { text: sentences.join(" "), actions, kind } : null });
  }

  /**
   * @param {Error} error
   * @param {Action[]} actions
   */
  const complain = (error, actions = []) => notify([error.message], actions, "error");

  /**
   * Show the views as busy for as long as the action takes.
   * @template T
   * @param {() => T | Promise<T>} action
   */
  async function underWay(action) {
    update({ actions: state.actions + 1 });
    try {
      return await action();
    } finally {
      update({ actions: state.actions - 1 });
    }
  }

  /**
   * Wrap an action so that its failure is shown, and the study stays as it was.
   * @param {(...given: any[]) => unknown} action
   */
  function attempt(action) {
    return async (/** @type {any[]} */ ...given) => {
      try {
        await underWay(() => action(...given));
      } catch (error) {
        complain(error);
      }
    };
  }

  return { notify, clearNotice, complain, underWay, attempt };
}
