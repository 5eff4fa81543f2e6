// The Optimise page: asks for the optimum and the front whenever the problem changes, and shows the design in hand.
import { byId, el, onceFor, put, whenChanged } from "../core/dom.js";
import { withFields } from "../core/edits.js";
import { valued } from "../core/units.js";
import { loader } from "../reports/topics.js";
import { commit, state, update } from "../shell/session.js";
import { mapView } from "../views/map.js";
import { designMarks, designPanel, unpacked } from "./design.js";
import { baselineOf, expanded, ownRows } from "./doubling.js";
import { frontChart } from "./front.js";
import { optionsPanel } from "./options.js";
import { axisOf, budgetsBut, questionPanel } from "./question.js";
import { roundsList } from "./rounds.js";
import { scopeNotice } from "./scope.js";

const FIRST_SECONDS = 2;

export function optimisePage() {
  let usual = null; // { network, asked }: what stands in while the study has no problem of its own
  let optimum = null; // the server's reply, with its design unpacked
  let picked = null; // a design of the front
  let front = null;

  const kept = () => state.study.allocation ?? (usual?.network === state.study.network ? usual.asked : null);
  const links = () => baselineOf(state.study.network.links, state.study.view.before);
  const asked = () => expanded(kept(), links());
  const edit = (label, changes) => commit(label, { ...state.study, allocation: { ...kept(), ...changes } });
  const posed = () => ({ ...state.study, allocation: kept() });

  const status = el("div", { id: "search-status" });
  const map = mapView(byId("design-map"), { click: ({ link }) => link && options.reveal(link.id) });
  const options = optionsPanel({ asked, edit, links, posed, own: (table) => ownRows(table, kept(), links()) });
  const drawQuestion = questionPanel(asked, edit);
  const drawDesign = designPanel(status, {
    posed,
    longer: search,
    back: () => ((picked = null), byId("front-plot").querySelector("input")?.focus(), update({})),
    raise: (budgets) => edit("Raised the budget", { budgets: { ...asked().budgets, ...budgets } }),
    reveal: map.reveal,
  });
  const [loadOptimum, loadFront] = [status, byId("front-plot")].map((holder) => loader("optimise", holder));
  new ResizeObserver(() => update({})).observe(byId("design-map"));

  const fetchUsual = onceFor((network) =>
    loadOptimum(
      "usual",
      state.study,
      (reply) => void (usual = { network, asked: { ...reply, options: [], doubling: 2 } }),
    ),
  );
  // During a longer search the design found so far stays, and so it does if that search is cancelled.
  function search(seconds) {
    const show = (reply) => {
      optimum = { ...reply, seconds, design: unpacked(reply.designs)(0) };
      put(byId("rounds"), roundsList(reply));
    };
    loadOptimum("optimum", posed(), show, { seconds });
  }
  const fetchOptimum = onceFor(() => {
    optimum = picked = null;
    put(byId("rounds"));
    search(FIRST_SECONDS);
  });
  const fetchFront = whenChanged(() => {
    front = null;
    loadFront("front", posed(), (reply) => {
      front = frontChart(reply, posed, (design) => ((picked = design), update({})));
      return front.elements;
    });
  });
  const designed = whenChanged((design, network, links) => {
    const values = new Map(design?.choices.map((choice) => [choice.link, choice.chance]));
    return withFields(
      { ...state.study, network: design ? { ...network, links } : network },
      "links",
      ({ id }) => values.has(id),
      (link) => valued(link, values.get(link.id)),
    );
  });
  const marksOf = whenChanged(designMarks);
  const outOfScope = scopeNotice();

  return () => {
    const { study, opened } = state;
    if (outOfScope(study)) return;
    const { network, connect } = study;
    const problem = asked();
    if (!problem) fetchUsual(network, connect);
    else {
      const others = budgetsBut(problem, axisOf(problem));
      drawQuestion(problem);
      fetchOptimum(network, connect, problem, study.view.before);
      fetchFront(
        network,
        connect,
        problem.options,
        study.view.before,
        JSON.stringify([problem.objective, axisOf(problem), others]),
      );
    }
    options.draw();
    const design = (problem && (picked ?? optimum?.design)) ?? null;
    const shown = designed(design, network, links());
    drawDesign(problem && optimum, design, shown);
    front?.mark(optimum?.design, picked, problem);
    map.draw(shown, new Map(), opened, marksOf(design, network));
  };
}
