// The Sensitivity page: the profiler, the map, and the topic in view.
import { byId, el, put, toggles, whenChanged } from "../core/dom.js";
import { withSlider } from "../core/edits.js";
import { find } from "../core/study.js";
import { freeVariables } from "../core/variables.js";
import { figureButton } from "../reports/parts.js";
import { topicTabs } from "../reports/topics.js";
import { attempt, look, session, state, update } from "../shell/session.js";
import { mapView } from "../views/map.js";
import { resultView } from "../views/result.js";
import { importanceTopic } from "./importance.js";
import { pairsTopic } from "./pairs.js";
import { profiler } from "./profiler.js";
import { rankingTable } from "./ranking.js";
import { supplyTopic } from "./supply.js";
import { targetTopic } from "./target.js";
import { lifeForm, timeTopic } from "./time.js";
import { spreadForm, uncertaintyTopic } from "./uncertainty.js";

const TOPICS = {
  importance: ["Importance", importanceTopic],
  pairs: ["Pairs", pairsTopic],
  uncertainty: ["Uncertainty", uncertaintyTopic],
  target: ["Target", targetTopic],
  time: ["Over time", timeTopic],
  supply: ["Cut off", supplyTopic],
};

export function sensitivityPage() {
  let painted = {};
  let picked = { links: [], nodes: [] };
  let pointed = null;
  let picking = "links";
  const pickers = toggles(
    "What a click picks",
    [
      ["links", "Break links"],
      ["nodes", "Pick a node"],
    ],
    (kind) => ((picking = kind), update({})),
  );
  put(
    byId("chart-tools"),
    pickers.element,
    figureButton("network", () => ({ kind: "network", measure: painted.measure })),
  );
  const pick = (changes) => ((picked = { ...picked, ...changes }), update({}));
  const topics = topicTabs("sensitivity", TOPICS);
  const forms = { uncertainty: spreadForm(), time: lifeForm() };
  const formHolder = el("div");
  byId("sensitivity-topics").after(formHolder);

  // What a topic may do to the rest of the page.
  const page = {
    paint: (marks) => ((painted = marks), update({})),
    ranking: rankingTable(),
    picked: () => picked,
    mend: () => pick({ links: [] }),
    choose: attempt((id) => {
      pointed = id;
      map.reveal(id);
      look(withSlider(state.study, id, true));
    }),
  };
  const map = mapView(byId("sensitivity-map"), {
    get nodes() {
      return topics.current() === "supply" && picking === "nodes";
    },
    nodesOnly: true,
    click({ link, node }) {
      if (node) pick({ nodes: [node.id] });
      else if (link && topics.current() !== "supply") page.choose(link.id);
      else if (link && picking === "links")
        pick({
          links: picked.links.includes(link.id)
            ? picked.links.filter((id) => id !== link.id)
            : [...picked.links, link.id],
        });
    },
  });
  const [drawResult, drawProfiler] = [resultView(session, byId("sensitivity-result")), profiler()];
  new ResizeObserver(() => update({})).observe(byId("sensitivity-map"));

  const drawForm = whenChanged((topic) => put(formHolder, forms[topic]?.(state.study)));
  const dropStalePicks = whenChanged((network) => {
    picked = Object.fromEntries(
      Object.entries(picked).map(([kind, ids]) => [kind, ids.filter((id) => find(network[kind], id))]),
    );
  });
  const drawTopic = whenChanged((topic) => {
    painted = {};
    topics.load(topic, state.study, (reply, study) => TOPICS[topic][1](reply, study, page), { picked });
  });

  return () => {
    const { study, dragging, work } = state;
    const { network, connect, view } = study;
    const topic = topics.current();
    drawResult();
    drawProfiler(study);
    drawForm(topic, JSON.stringify(freeVariables(study)));
    // While the section is under way its plan may be too, and the topic would only make it a second time.
    if (!dragging && !work) {
      dropStalePicks(network);
      drawTopic(topic, network, connect, view.target, String(view.axes), picked);
    }
    byId("chart-hint").textContent = topic === "supply" ? "" : "Click a link to profile it";
    pickers.element.hidden = topic !== "supply";
    pickers.show(picking);
    const marks = [...(painted.marked ?? []), ...(topic === "supply" ? [] : [pointed])].map((id) => [id, "chosen"]);
    map.draw(
      study,
      new Map([...marks, ...(painted.severed ?? []).map((id) => [id, "severed"])]),
      state.opened,
      painted,
    );
  };
}
