// Pages whose content comes from the server one topic at a time.
import { button, byId, el, put, toggles } from "../core/dom.js";
import { bare, unpicked } from "../core/study.js";
import { compute, state, underWay, update } from "../shell/session.js";

/** Loads one topic at a time into `holder`; `show(reply, study)` gives its content. */
export function loader(route, holder) {
  let control = null;
  async function load(topic, study, show, extra) {
    control?.abort();
    const own = (control = new AbortController());
    holder.inert = false;
    if (unpicked(study)) return void put(holder, el("p", { class: "aside" }, unpicked(study)));
    const again = (text) =>
      put(
        holder,
        el(
          "p",
          { class: "refused" },
          text,
          " ",
          button("Try again", () => load(topic, study, show, extra)),
        ),
      );
    const bar = el("progress", { max: 1, "aria-label": "Progress" });
    const waiting = el(
      "p",
      { class: "row waiting" },
      "Computing…",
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
      };
      const reply = await underWay(() => compute(route, { study: bare(study), topic, ...extra }, options));
      if (reply) {
        put(holder, show(reply, study));
        update({});
      }
    } catch (error) {
      if (!own.signal.aborted) again(error.message);
    }
    release();
  }
  /** Shows `content` in place of a topic, and of any that is under way. */
  function instead(content) {
    control?.abort();
    holder.inert = false;
    put(holder, content);
  }
  return Object.assign(load, { instead });
}

/** The tabs of a page, from { key: [title, ...] }. `current()` shows which is chosen, and returns its key. */
export function topicTabs(page, topics, ...beside) {
  const topic = () => state.topics[page] ?? Object.keys(topics)[0];
  const choices = Object.entries(topics).map(([key, [title]]) => [key, title]);
  const tabs = toggles("Topic", choices, (chosen) => update({ topics: { ...state.topics, [page]: chosen } }), "tabs");
  put(byId(`${page}-topics`), tabs.element, beside);
  const load = loader(page, byId(`${page}-topic`));
  return { current: () => (tabs.show(topic()), topic()), load, instead: load.instead };
}
