// A small form that gives a spread or a life to all links, or to one.
import { button, el, options, put } from "../core/dom.js";
import { withFields } from "../core/edits.js";
import { bare, find } from "../core/study.js";
import { freeVariables } from "../core/variables.js";
import { ask, attempt, commit, state, unlessEdited } from "../shell/session.js";

/**
 * `ways` maps a key to { title, inputs: [label, default][], make(texts, link) }; `key` is the field of a link to set.
 * The form is made once, so that it keeps what was typed; the function returned brings it up to date.
 */
export function ruleForm(key, ways) {
  const subject = el("select", { id: `${key}-links`, "aria-label": "Which links" });
  const way = el(
    "select",
    { id: `${key}-way`, "aria-label": "How it is given" },
    options(Object.entries(ways).map(([name, { title }]) => [name, title])),
  );
  const inputs = el("span", { class: "row" });
  const give = (label, make) =>
    attempt(async () => {
      const one = subject.value.slice(1);
      const study = withFields(
        state.study,
        "links",
        (link) => !subject.value || link.id === one,
        (link) => ({ [key]: make(link) }),
      );
      await unlessEdited(ask("check", { study: bare(study) }));
      commit(`${label} of ${subject.value ? one : "all links"}`, study);
    });
  const apply = give(`Set the ${key}`, (link) =>
    ways[way.value].make(
      [...inputs.querySelectorAll("input")].map((input) => input.value.trim()),
      link,
    ),
  );
  const onkeydown = (event) => event.key === "Enter" && apply();
  const showInputs = () =>
    put(
      inputs,
      ways[way.value].inputs.map(([text, value]) =>
        el("label", { class: "labelled" }, el("span", {}, text), el("input", { type: "text", value, onkeydown })),
      ),
    );
  way.addEventListener("change", showInputs);
  showInputs();
  const actions = el(
    "span",
    { class: "tools" },
    button("Apply", apply, { class: "primary" }),
    button(
      "Clear",
      give(`Cleared the ${key}`, () => undefined),
    ),
  );
  const element = el("div", { class: "row rule" }, subject, way, inputs, actions);
  return (study) => {
    const chosen = subject.value;
    put(
      subject,
      options([
        ["", "all links"],
        ...freeVariables(study)
          .filter((id) => find(study.network.links, id))
          .map((id) => [`:${id}`, id]),
      ]),
    );
    subject.value = chosen;
    subject.value ||= "";
    return element;
  };
}
