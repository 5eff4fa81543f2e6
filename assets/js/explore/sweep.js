// Play: a cutting plane sweeps, so that the line is seen to make the surface, or the surface the body.
import { button, el } from "../core/dom.js";
import { withFields, withVariable } from "../core/edits.js";
import { ofR } from "../core/numbers.js";
import { find, isSmall } from "../core/study.js";
import { valueFields } from "../core/units.js";
import { freeVariables, variableOf } from "../core/variables.js";

const MILLISECONDS = 6000;

/** The links that move: the one on the y axis; or for a body all others, or in a large network one with a slider. */
function moving(study, kind) {
  const { axes } = study.view;
  if (!axes || kind === "surface") return axes?.slice(1) ?? [];
  const others = freeVariables(study).filter((id) => !axes.includes(id));
  return isSmall(study) ? others.filter((id) => find(study.network.links, id)) : others.slice(0, 1);
}

export function sweepControls({ state, update, commit, onChange }) {
  /** `state.sweep` is { kind, links, at, playing, network, start } for as long as the network is the one that it made. */
  function show(sweep, at) {
    const [low, high] = sweep.kind === "surface" ? state.study.view.y_range : [0, 1];
    const chance = ofR(Number((low + (Math.round(at * 200) / 200) * (high - low)).toPrecision(14)));
    const study = sweep.links.reduce((moved, id) => withVariable(moved, id, chance), state.study);
    update({ study, dragging: true, sweep: { ...sweep, at, network: study.network } });
  }

  function play(kind) {
    const { study, sweep: earlier } = state;
    const resumed = earlier?.kind === kind && earlier.at < 1 ? earlier : null;
    const start = earlier?.start ?? study.network;
    const sweep = {
      kind,
      links: moving(study, kind),
      playing: {},
      start,
      opened: state.opened,
      axes: String(study.view.axes),
    };
    let [at, last] = [resumed?.at ?? 0, performance.now()];
    function frame() {
      if (state.sweep?.playing !== sweep.playing) return;
      // Where drawing is slow, the sweep takes longer rather than leap.
      at += Math.min(0.1, (performance.now() - last) / MILLISECONDS);
      last = performance.now();
      if (at < 1 && state.page === "explore") return (show(sweep, at), requestAnimationFrame(frame));
      // The links go back to their values, and a body keeps its trail until the next edit.
      const ended = kind === "body" ? { ...sweep, at: 1, playing: null, network: start } : null;
      update({ study: { ...state.study, network: start }, dragging: false, sweep: ended });
    }
    if (earlier && !resumed) update({ study: { ...study, network: start }, sweep: null });
    show(sweep, at);
    requestAnimationFrame(frame);
  }

  function pause() {
    update({ sweep: { ...state.sweep, playing: null } });
    commit("Stopped a sweep", state.study);
  }

  onChange(() => {
    const { sweep, study } = state;
    if (!sweep || (sweep.network === study.network && sweep.axes === String(study.view.axes))) return;
    if (!sweep.playing || state.opened !== sweep.opened) return update({ sweep: null });
    // Something else took over. The links go back, except one that the user has moved; that drag ends by itself.
    const restored = sweep.links.reduce((back, name) => {
      const [now, swept, start] = [back.network, sweep.network, sweep.start].map((each) => variableOf(each, name));
      const untouched = now && now.part.q === swept.part.q;
      return untouched
        ? withFields(
            back,
            now.kind,
            (each) => each === now.part,
            () => valueFields(start.part),
          )
        : back;
    }, study);
    update({ sweep: null, study: restored, dragging: state.dragging && sweep.network !== study.network });
  });
  const kinds = [
    ["surface", "Line", "Sweep the line: it makes the surface"],
    ["body", "Surface", "Sweep the surface: it makes the body"],
  ];
  const isPlaying = (kind) => state.sweep?.playing && state.sweep.kind === kind;
  const buttons = kinds.map(([kind, , title]) =>
    button("", () => (isPlaying(kind) ? pause() : play(kind)), { title, "aria-label": title.split(":")[0] }),
  );
  return {
    element: el("div", { class: "segments sweep", role: "group", "aria-label": "Play" }, buttons),
    show(study) {
      kinds.forEach(([kind, name], i) => {
        buttons[i].textContent = `${isPlaying(kind) ? "❚❚" : "▶\ufe0e"} ${name}`;
        buttons[i].setAttribute("aria-pressed", Boolean(isPlaying(kind)));
        buttons[i].disabled = !moving(study, kind).length || Boolean(state.work);
      });
    },
  };
}
