// Giving links or nodes their reliability, in whichever form an engineer has it; and demands, valves and groups.
import { button, byId, el, onceFor, options, put } from "../core/dom.js";
import { withFields, withValue } from "../core/edits.js";
import { counted, ofQ, parseChance, parseNumber, parseShare } from "../core/numbers.js";
import { packed } from "../core/server.js";
import { builtOf, unitsOf } from "../core/units.js";
import { change, readTable } from "../shell/opening.js";
import { ask, attempt, commit, state } from "../shell/session.js";
import { commitGroup } from "./selection.js";

const REPAIR = ["Repair time (hours)", "8"];
const WAYS = {
  r: ["one reliability", ["Reliability", "0.999"]],
  q: ["one unreliability", ["Unreliability", "1e-3"]],
  rate: ["a failure rate", ["Failures a year", "0.5"], REPAIR],
  "rate-per-km": ["a failure rate per km", ["Failures a year per km", "0.2"], REPAIR],
  mtbf: ["MTBF and MTTR", ["MTBF (hours)", "50000"], ["MTTR (hours)", "8"]],
  group: ["a common cause (a group)", ["Reliability of the group", "0.999"]],
  table: ["values from a table"],
  demands: ["demands from a table"],
  valves: ["valves from a table"],
  groups: ["groups from a table"],
};
const TABLES = {
  table: "CSV or XLSX with a column of ids and a column of values",
  demands: "Columns id and demand. They count under Connect by demand",
  valves: "Columns link and node: a row for each valve, breaker or fuse",
  groups: "Columns group, link and reliability: a row for each member",
};

export function assignPanel(table) {
  const subject = el(
    "select",
    { id: "assign-to", "aria-label": "Links or nodes" },
    options([
      ["links", "all links"],
      ["nodes", "all nodes"],
      ["filtered", ""],
    ]),
  );
  const way = el(
    "select",
    { id: "assign-way", "aria-label": "How the values are given" },
    options(Object.entries(WAYS).map(([key, [text]]) => [key, text])),
  );
  const fields = el("div", { class: "row" });
  const chooser = el("input", { id: "values-upload", type: "file", hidden: true });

  const only = () => (subject.value === "filtered" ? table.filteredRows() : null);
  const kindOf = () => only()?.kind ?? subject.value;

  const apply = attempt(async () => {
    if (TABLES[way.value]) return chooser.click();
    const texts = [...fields.querySelectorAll("input")].map((input) => input.value);
    const [kind, rows] = [kindOf(), only()?.rows];
    if (rows?.size === 0) throw new Error("No row passes the filter. Change it, or empty it.");
    const ids = rows && [...rows].map((part) => part.id);
    const label = `Gave ${subject.selectedOptions[0].text} ${WAYS[way.value][0]}: ${texts.join(", ")}`;
    if (texts.length > 1) {
      const [value, mttr] = texts.map(parseNumber);
      const outages = { [way.value === "mtbf" ? "mtbf" : "rate"]: value, mttr };
      return change(label, "change", { change: way.value, ...outages, subject: kind, only: ids });
    }
    const chance = way.value === "q" ? ofQ(parseShare(texts[0])) : parseChance(texts[0]);
    if (way.value === "group") return table.reveal("groups", commitGroup({ [kind]: ids }, chance));
    const chosen = (part) => rows?.has(part) ?? true;
    commit(
      label,
      kind === "nodes"
        ? withValue(state.study, "nodes", chosen, chance)
        : withFields(state.study, "links", chosen, (link) => builtOf(chance, unitsOf(link))),
    );
  });
  chooser.addEventListener(
    "change",
    attempt(async () => {
      const [file] = chooser.files;
      const [what, asked] = isOfNetwork() ? [way.value, way.value] : ["values", kindOf()];
      const read = (upload) => change(`Took ${what} from ${upload.name}`, "values", { file: upload, subject: asked });
      const trial = (upload) => ask("values", { study: state.study, file: { ...upload, trial: true }, subject: asked });
      if (!file) return;
      // Only a table of values can have its columns assigned by hand.
      const reading = isOfNetwork() ? packed(file).then(read) : readTable(file, read, trial);
      await reading.finally(() => (chooser.value = ""));
    }),
  );

  const isOfNetwork = () => way.value !== "table" && way.value in TABLES;

  function offerWays() {
    const barred = { "rate-per-km": kindOf() === "nodes", group: !only(), table: Boolean(only()) };
    for (const option of way.options) option.disabled = Boolean(barred[option.value]);
    if (barred[way.value]) way.value = way.value === "rate-per-km" ? "rate" : "r";
    subject.hidden = isOfNetwork();
    drawFields(way.value);
  }

  const drawFields = onceFor((chosen) => {
    const [, ...inputs] = WAYS[chosen];
    const onkeydown = (event) => event.key === "Enter" && apply();
    put(
      fields,
      inputs.map(([text, value]) =>
        el("label", { class: "labelled" }, el("span", {}, text), el("input", { type: "text", value, onkeydown })),
      ),
      !inputs.length && el("span", { class: "aside" }, TABLES[chosen]),
      button(inputs.length ? "Apply" : "Choose file…", apply, { class: "primary" }),
    );
  });
  for (const select of [subject, way]) select.addEventListener("change", offerWays);
  put(byId("assign-tools"), subject, way);
  put(byId("assign-form"), fields, chooser);

  // A filter that the user has just typed is what the next value is meant for.
  const follow = onceFor((kind) => {
    if (kind) subject.value = "filtered";
    else if (subject.value === "filtered") subject.value = "links";
    subject.lastChild.hidden = subject.lastChild.disabled = !kind;
    offerWays();
  });
  return () => {
    const shown = table.filteredRows();
    if (shown) subject.lastChild.text = counted(shown.rows.size, `filtered ${shown.kind.slice(0, -1)}`);
    follow(shown?.kind);
  };
}
