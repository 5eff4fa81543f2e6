// Giving all links or nodes their reliability, in whichever form an engineer has it.
import { button, byId, el, options, put } from "../core/dom.js";
import { withFields, withValue } from "../core/edits.js";
import { ofQ, parseChance, parseNumber, parseShare } from "../core/numbers.js";
import { builtOf, unitsOf } from "../core/units.js";
import { change, readTable } from "../shell/opening.js";
import { ask, attempt, commit, state } from "../shell/session.js";

const REPAIR = ["Repair time (hours)", "8"];
const WAYS = {
  r: ["one reliability", ["Reliability", "0.999"]],
  q: ["one unreliability", ["Unreliability", "1e-3"]],
  rate: ["a failure rate", ["Failures a year", "0.5"], REPAIR],
  "rate-per-km": ["a failure rate per km", ["Failures a year per km", "0.2"], REPAIR],
  mtbf: ["MTBF and MTTR", ["MTBF (hours)", "50000"], ["MTTR (hours)", "8"]],
  table: ["values from a table"],
};

export function assignPanel() {
  const subject = el(
    "select",
    { id: "assign-to", "aria-label": "Links or nodes" },
    options([
      ["links", "all links"],
      ["nodes", "all nodes"],
    ]),
  );
  const way = el(
    "select",
    { id: "assign-way", "aria-label": "How the values are given" },
    options(Object.entries(WAYS).map(([key, [text]]) => [key, text])),
  );
  const fields = el("div", { class: "row" });
  const chooser = el("input", { id: "values-upload", type: "file", hidden: true });

  const apply = attempt(async () => {
    const texts = [...fields.querySelectorAll("input")].map((input) => input.value);
    const label = `Gave all ${subject.value} ${WAYS[way.value][0]}: ${texts.join(", ")}`;
    if (way.value === "table") return chooser.click();
    if (texts.length > 1) {
      const [value, mttr] = texts.map(parseNumber);
      const outages = { [way.value === "mtbf" ? "mtbf" : "rate"]: value, mttr };
      return change(label, "change", { change: way.value, ...outages, subject: subject.value });
    }
    const chance = way.value === "r" ? parseChance(texts[0]) : ofQ(parseShare(texts[0]));
    const every = () => true;
    commit(
      label,
      subject.value === "nodes"
        ? withValue(state.study, "nodes", every, chance)
        : withFields(state.study, "links", every, (link) => builtOf(chance, unitsOf(link))),
    );
  });
  chooser.addEventListener(
    "change",
    attempt(async () => {
      const [file] = chooser.files;
      const read = (upload) =>
        change(`Took values from ${upload.name}`, "values", { file: upload, subject: subject.value });
      const trial = (upload) =>
        ask("values", { study: state.study, file: { ...upload, trial: true }, subject: subject.value });
      if (file) await readTable(file, read, trial).finally(() => (chooser.value = ""));
    }),
  );

  function showFields() {
    const perLength = way.querySelector("[value=rate-per-km]");
    perLength.disabled = subject.value === "nodes";
    if (perLength.disabled && perLength.selected) way.value = "rate";
    const [, ...inputs] = WAYS[way.value];
    const onkeydown = (event) => event.key === "Enter" && apply();
    put(
      fields,
      inputs.map(([text, value]) =>
        el("label", { class: "labelled" }, el("span", {}, text), el("input", { type: "text", value, onkeydown })),
      ),
      !inputs.length && el("span", { class: "aside" }, "CSV or XLSX with a column of ids and a column of values"),
      button(inputs.length ? "Apply" : "Choose file…", apply, { class: "primary" }),
    );
  }
  for (const select of [subject, way]) select.addEventListener("change", showFields);
  showFields();
  put(byId("assign-tools"), subject, way);
  put(byId("assign-form"), fields, chooser);
}
