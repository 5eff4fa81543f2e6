// @ts-check
// The links, nodes and groups that are picked on the Network page, and what their failure would do.
import { button, byId, el, onceFor, put, whenChanged } from "../core/dom.js";
import { addGroup, removeGroup, withParts } from "../core/edits.js";
import { counted, reliability } from "../core/numbers.js";
import { settings } from "../core/settings.js";
import { titleOf, variableOf } from "../core/variables.js";
import { commit, state, update } from "../shell/session.js";
import { failureOf, listed } from "../views/mapFailure.js";

/** @typedef {ReturnType<typeof createSelection>} Selection */

/** The names of the picked variables. They are dropped when another study is opened. */
export function createSelection() {
  let [names, opened] = [[], 0];
  const existing = onceFor((all, network) => all.filter((name) => variableOf(network, name)));
  /** @returns {string[]} */
  function current() {
    if (opened !== state.opened) [names, opened] = [[], state.opened];
    return existing(names, state.study.network);
  }
  return {
    current,
    /** @param {string[]} chosen */
    set(chosen) {
      [names, opened] = [chosen, state.opened];
      update({});
    },
    /** @param {string} name */
    toggle(name) {
      const others = current().filter((other) => other !== name);
      this.set(others.length < current().length ? others : [...others, name]);
    },
  };
}

/**
 * @param {{ links?: string[], nodes?: string[] }} members
 * @param {import("../core/types.js").Chance} chance
 * @returns {string} the id of the new group
 */
export function commitGroup(members, chance) {
  const study = addGroup(state.study, members, chance);
  const { id, links, nodes } = study.network.groups.at(-1);
  commit(`Made group ${id} of ${listed([...links, ...nodes])}, at ${reliability(chance)}`, study);
  return id;
}

/**
 * The caption of the drawing: the hint of the tool, or what the picked parts take with them. Gives the map's marks.
 * @param {Selection} selection
 * @param {(id: string) => void} showGroup
 */
export function selectionCaption(selection, showGroup) {
  /** @param {string[]} names */
  function action(names) {
    const { network } = state.study;
    const found = names.map((name) => variableOf(network, name));
    const ids = (/** @type {string} */ own) => found.filter(({ kind }) => kind === own).map(({ part }) => part.id);
    const [group] = ids("groups");
    if (group && names.length === 1)
      return button("Remove group", () => commit(`Removed group ${group}`, removeGroup(state.study, group)));
    const make = () => showGroup(commitGroup({ links: ids("links"), nodes: ids("nodes") }, settings.assumed));
    return !group && names.length > 1 && button("Make a group", make, { title: "They fail together, by one cause" });
  }

  const removeValves = () => commit("Removed all valves", withParts(state.study, { valves: [] }));

  const draw = whenChanged((names, hint, network) => {
    const holder = byId("drawing-caption");
    if (!names) {
      const count = state.tool === "valve" && network.valves?.length;
      put(
        holder,
        el("p", { class: "aside" }, hint),
        Boolean(count) && button(`Remove ${counted(count, "valve")}`, removeValves),
      );
      return null;
    }
    const failure = failureOf(state.study, names);
    const titles = listed(names.map((name) => titleOf(network, name)));
    const words = el(
      "p",
      { tabindex: 0 },
      el("b", {}, `If ${titles} ${names.length > 1 ? "fail" : "fails"}: `),
      failure.sentences.join(" "),
    );
    put(holder, words, action(names));
    return failure;
  });

  return (/** @type {string} */ hint) => {
    const names = state.tool === "move" && !state.dragging && selection.current().length ? selection.current() : null;
    return draw(names, hint, state.study.network, state.study.connect);
  };
}
