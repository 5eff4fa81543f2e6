// The Structure page: asks the server for the topic in view, and shows what is picked on the network.
import { button, byId, el, put, toggles, whenChanged } from "../core/dom.js";
import { compute } from "../core/server.js";
import { state, update } from "../core/store.js";
import { bare } from "../core/study.js";
import { underWay } from "../shell/notices.js";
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

/** Loads one topic at a time into `holder`; `show(reply, study)` gives its content. */
function loader(holder) {
  let control = null;
  async function load(topic, study, show) {
    control?.abort();
    const own = (control = new AbortController());
    const again = (text) =>
      put(
        holder,
        el(
          "p",
          { class: "refused" },
          text,
          " ",
          button("Try again", () => load(topic, study, show)),
        ),
      );
    const bar = el("progress", { max: 1, "aria-label": "Progress" });
    const waiting = el(
      "p",
      { class: "row waiting" },
      "Deriving…",
      bar,
      button("Cancel", () => (own.abort(), again("Cancelled."))),
    );
    const onProgress = ({ done }) => {
      bar.value = done;
      if (!waiting.isConnected) put(holder, waiting);
    };
    holder.inert = true;
    const release = () => own === control && (holder.inert = false);
    try {
      const options = {
        signal: own.signal,
        onProgress: (progress) => (release(), onProgress(progress)),
        pause: () => {},
      };
      const reply = await underWay(() => compute("structure", { study: bare(study), text: topic }, options));
      if (reply) put(holder, show(reply, study));
    } catch (error) {
      if (!own.signal.aborted) again(error.message);
    }
    release();
  }
  return load;
}

export function structurePage() {
  let topic = "formulas";
  let marked = new Map();
  const map = mapView(byId("structure-map"), { click() {} });
  const drawResult = resultView(byId("structure-result"));
  const tabs = toggles(
    "Topic",
    Object.entries(TOPICS).map(([key, [title]]) => [key, title]),
    (chosen) => ((topic = chosen), update({})),
    "tabs",
  );
  const caveat = el("span", { class: "aside" }, "States, cuts and paths are those with every node working.");
  put(byId("topics"), tabs.element, caveat);
  new ResizeObserver(() => update({})).observe(byId("structure-map"));

  function pick(ids, mark, event) {
    byId("topic").querySelector("[aria-current]")?.removeAttribute("aria-current");
    event.currentTarget.setAttribute("aria-current", "true");
    marked = new Map(ids.map((id) => [id, mark]));
    map.reveal(ids[0]);
    update({});
  }

  const [loadTopic, loadOverview] = [loader(byId("topic")), loader(byId("growing"))];
  const drawTopic = whenChanged((chosen) => {
    marked = new Map();
    loadTopic(chosen, state.study, (reply, study) => TOPICS[chosen][1](reply, study, pick));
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
    tabs.show(topic);
    caveat.hidden = !network.nodes.some((node) => node.q);
    drawResult();
    drawOverview(network, connect);
    // The cuts stand beside R, so they wait for it.
    if (topic !== "cuts" || !state.work) drawTopic(topic, network, connect, String(view.axes));
    map.draw(study, marked, `${state.opened} ${network.name} ${network.links.length}`);
  };
}
