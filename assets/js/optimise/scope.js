// @ts-check
// What the search for spares cannot take into account, and the one edit that leaves it out.
import { button, byId, el, put, whenChanged } from "../core/dom.js";
import { withParts } from "../core/edits.js";
import { commit, state } from "../shell/session.js";

/**
 * @param {boolean} demand
 * @param {string} parts those of valves and groups that the network has, in words
 */
function explain(demand, parts) {
  const label = ["Go on", demand && "under “to a source”", parts && `without ${parts}`].filter(Boolean).join(" ");
  function goOn() {
    const study = parts ? withParts(state.study, { valves: undefined, groups: undefined }) : state.study;
    commit(label.replace("Go on", "Went on"), demand ? { ...study, connect: "supply" } : study);
  }
  put(
    byId("scope"),
    el("h2", {}, "Optimise answers a narrower question"),
    demand &&
      el("p", {}, "It cannot weigh nodes by their demand. It can find the spares that best keep every node supplied."),
    parts && el("p", {}, `It takes each link to fail alone, so it cannot follow ${parts}.`),
    el("p", { class: "row" }, button(label, goOn, { class: "primary" }), el("span", {}, "Undo brings you back.")),
  );
}

/** Gives a function that says whether the study is out of scope, and then shows why in place of the page. */
export function scopeNotice() {
  const draw = whenChanged(explain);
  return (/** @type {import("../core/types.js").Study} */ { connect, network }) => {
    const parts = [network.valves?.length && "valves", network.groups?.length && "groups"].filter(Boolean);
    const outside = connect === "demand" || parts.length > 0;
    byId("scope").hidden = !outside;
    if (outside) draw(connect === "demand", parts.join(" and "));
    return outside;
  };
}
