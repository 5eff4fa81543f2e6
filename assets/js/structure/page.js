// The Structure page: asks the server for the topic in view, and shows what is picked on the network.
import { byId, el, put, whenChanged } from "../core/dom.js";
import { loader, topicTabs } from "../reports/topics.js";
import { session, state, update } from "../shell/session.js";
import { mapView } from "../views/map.js";
import { resultView } from "../views/result.js";
import { cutsTopic } from "./cuts.js";
import { formulasTopic } from "./formulas.js";
import { growthPanel } from "./growth.js";
import { statesTopic } from "./states.js";

const TOPICS = {
  formulas: ["Formulas", formulasTopic],
  states: ["States", statesTopic],
  cuts: ["Cuts and paths", cutsTopic],
};

export function structurePage() {
  let marked = new Map();
  const map = mapView(byId("structure-map"), { click() {} });
  const drawResult = resultView(session, byId("structure-result"));
  const caveat = el("span", { class: "aside" }, "States, cuts and paths are those with every node working.");
  const topics = topicTabs("structure", TOPICS, caveat);
  new ResizeObserver(() => update({})).observe(byId("structure-map"));

  function pick(ids, mark, event) {
    byId("structure-topic").querySelector("[aria-current]")?.removeAttribute("aria-current");
    event.currentTarget.setAttribute("aria-current", "true");
    marked = new Map(ids.map((id) => [id, mark]));
    map.reveal(ids[0]);
    update({});
  }

  const loadOverview = loader("structure", byId("growing"));
  const drawTopic = whenChanged((chosen) => {
    marked = new Map();
    topics.load(chosen, state.study, (reply, study) => TOPICS[chosen][1](reply, study, pick));
  });

  const termsOf = new WeakMap();
  function overview(reply, { network }) {
    const count = (name, value) =>
      el("div", {}, el("b", { title: value.refused }, value.refused ? "too large" : value.replace("about", "≈")), name);
    put(
      byId("counts"),
      count("states", reply.all),
      count("operate", reply.operating),
      count("spanning trees", reply.trees),
    );
    const edit = state.done.at(-1);
    const earlier = edit && !edit.opening ? termsOf.get(edit.before.network) : null;
    termsOf.set(network, reply.terms);
    return growthPanel(reply, earlier, network.links);
  }
  const drawOverview = whenChanged(() => {
    put(byId("counts"));
    loadOverview("overview", state.study, overview);
  });

  return () => {
    const { study } = state;
    const { network, connect, view } = study;
    const topic = topics.current();
    caveat.hidden = !network.nodes.some((node) => node.q);
    drawResult();
    drawOverview(network, connect);
    // The cuts stand beside R, so they wait for it.
    if (topic !== "cuts" || !state.work) drawTopic(topic, network, connect, String(view.axes));
    map.draw(study, marked, `${state.opened} ${network.name} ${network.links.length}`);
  };
}
