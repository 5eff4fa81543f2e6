// The design in hand: how good it is, how sure that is, and what it is made of.
import { button, byId, el, put, whenChanged } from "../core/dom.js";
import { withView } from "../core/edits.js";
import { counted, number, reliability, unreliability } from "../core/numbers.js";
import { settings } from "../core/settings.js";
import { csvButton, table } from "../reports/parts.js";
import { loader } from "../reports/topics.js";
import { ask, attempt, commit, resultOf, session, state, unlessEdited, update } from "../shell/session.js";
import { basisView } from "../views/basis.js";
import { digitsOf } from "../views/result.js";

const ROWS = 300;
const FEW = 30;
const LONGER = [20, 120];

/** Each design of a reply lists only what differs from the one before. Gives a function from a place to a design. */
export const unpacked = (designs) => (place) => {
  if (!designs[place]) return null;
  const changes = designs.slice(0, place + 1).flatMap((design) => design.changes);
  return { ...designs[place], choices: [...new Map(changes.map((choice) => [choice.link, choice])).values()] };
};

/** What the map needs to draw the units of each link. */
export function designMarks(design, { links }) {
  const choices = new Map(design?.choices.map((choice) => [choice.link, choice]));
  const typed = new Set(design?.choices.map((choice) => choice.type)).size > 1;
  const label = ({ link, units, type }) =>
    `${link} ${units === 1 ? "" : `×${units} `}${typed && units ? type : ""}`.trim();
  return {
    colouring: {
      symbol: "",
      stepped: true,
      labels: ["single", "with spares"],
      colours: [settings.measureColours[0], settings.colours.spare],
      share: (link) => (choices.get(link.id)?.spares ? 1 : 0),
      widening: links.length > FEW ? 1.5 : 0,
    },
    units: new Map([...choices].map(([id, choice]) => [id, choice.units])),
    labels: new Map([...choices].map(([id, choice]) => [id, label(choice)])),
  };
}

function choiceTable({ choices, used }, reveal) {
  const names = Object.keys(used);
  const shown = choices.length > FEW ? choices.filter((choice) => choice.spares || !choice.units) : choices;
  const row = ({ link, type, units, chance, uses }) => [
    [link, type, String(units), reliability(chance), ...names.map((name) => number(uses[name] ?? 0))],
    () => reveal(link),
  ];
  return table(["Link", "Type", "Units", "r", ...names], shown.slice(0, ROWS).map(row));
}

const choiceRows = ({ choices, used }) => [
  ["link", "type", "units", "reliability", "unreliability", ...Object.keys(used)],
  ...choices.map((c) => [
    c.link,
    c.type,
    c.units,
    c.chance.r,
    c.chance.q,
    ...Object.keys(used).map((n) => c.uses[n] ?? 0),
  ]),
];

/** `status` is where the search shows its progress and its errors. */
export function designPanel(status, page) {
  const [numbers, words, bounds] = ["numbers", "words", "aside bounds"].map((kind) => el("div", { class: kind }));
  put(byId("best-result"), numbers, status, words, bounds);
  const drawBasis = basisView(session, byId("best-result"));
  const loadBounds = loader("optimise", bounds);

  const apply = (design) =>
    attempt(async () => {
      const built = Object.fromEntries(design.choices.map(({ link, type, units }) => [link, [type, units]]));
      const { study } = await unlessEdited(ask("apply", { study: page.posed(), design: built }));
      // Near R = 1 the two surfaces come apart only on a log scale.
      commit("Applied a design", withView(study, { family: null, scale: design.value.q < 0.1 ? "logQ" : "R" }));
      update({ page: "explore" });
    });

  function headline(design, result) {
    const exact = page.posed().allocation.objective === "exact";
    const known = result ?? (exact ? { ...design.value, method: "exact" } : null);
    const now = resultOf(state.study);
    const sign = known?.method === "bounds" ? " ≈ " : " = ";
    put(
      numbers,
      el(
        "span",
        { class: "big" },
        el("i", {}, "R"),
        sign,
        el("output", { class: "r" }, known ? reliability(known, digitsOf(known)) : "…"),
      ),
      known && el("span", {}, el("i", {}, "Q"), sign, el("output", { class: "q" }, unreliability(known, 5))),
      now && el("span", {}, `now ${reliability(now)}`),
    );
  }
  const bound = (letter, title, value) =>
    value != null && el("span", { title }, el("i", {}, "R"), el("sub", {}, letter), ` = ${reliability(value, 9)}`);

  const drawDesign = whenChanged((design, shown) => {
    put(byId("design-list"), design && choiceTable(design, page.reveal));
    put(
      byId("design-tools"),
      design && [
        csvButton("design", () => choiceRows(design)),
        button("Apply and compare", apply(design), {
          class: "primary",
          title: "Give the links these units, and see the surface before and after in Explore",
        }),
      ],
    );
    const spared = design?.choices.filter((choice) => choice.spares).length;
    byId("design-hint").textContent = design ? `Spares on ${counted(spared, "link")}` : "";
    bounds.hidden = !design;
    if (!design) return void put(numbers, el("span", { class: "big" }, el("i", {}, "R"), " = …"));
    const used = Object.entries(design.used).map(([name, amount]) => `${name} ${number(amount, 9)}`);
    const uses = () => el("span", { id: "used" }, `Used: ${used.join(", ") || "nothing"}`);
    headline(design);
    put(bounds, uses());
    loadBounds("bounds", shown, ({ result, chances: [cut, path] }) => {
      if (!bounds.hidden) headline(design, result);
      return [uses(), bound("H", "The cut bound", cut), bound("B", "The path bound", path)];
    });
  });

  const drawWords = whenChanged((optimum, design) => {
    const badge = (text, sure) => el("span", { class: `method ${sure ? "exact" : ""}` }, text);
    if (design && design !== optimum?.design)
      return put(words, badge("from the front"), button("Back to the optimum", page.back));
    if (!optimum) return put(words);
    const { feasible, proven_optimal: proven, verdict, shortfalls, seconds } = optimum;
    const more = feasible !== false && !proven && LONGER.find((limit) => limit > seconds);
    if (!design) put(numbers, el("span", { class: "big" }, "No design"));
    put(
      words,
      badge(
        proven ? "proven optimal" : feasible ? "best found" : feasible === null ? "undecided" : "infeasible",
        proven,
      ),
      el(
        "span",
        { id: "verdict-text" },
        `${proven && design.value.r > 0 ? "No design does better." : verdict} Connectivity only.`,
      ),
      more && button(`Search ${more} s`, () => page.longer(more)),
      Object.keys(shortfalls).length > 0 && button("Raise it", () => page.raise(shortfalls)),
    );
  });
  return (optimum, design, shown) => (drawBasis(), drawDesign(design, shown), drawWords(optimum, design));
}
