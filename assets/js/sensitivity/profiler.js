// The profiler: the line R(r) of each link that has a slider, through the present point and on one scale.
import { button, byId, el, put, svg, whenChanged } from "../core/dom.js";
import { withView } from "../core/edits.js";
import { errorOf, number, reliability, rounded } from "../core/numbers.js";
import { isNumbered } from "../core/study.js";
import { freeVariables, valueOf } from "../core/variables.js";
import { slider, trackOf } from "../explore/sliders.js";
import { bodyOf, look, resultOf, session, state } from "../shell/session.js";
import { symbol } from "../views/algebra.js";
import { heightScale, steps } from "../views/scales.js";

const on = ({ failed, perfect }, r) => ({
  r: (1 - r) * failed[0] + r * perfect[0],
  q: (1 - r) * failed[1] + r * perfect[1],
});
const percent = (share) => `${(100 * share).toFixed(2)}%`;

/** Each line as in a study's `remembered`. */
function profilesOf(study) {
  const body = bodyOf(study);
  return freeVariables(study)
    .filter((link) => body?.links.includes(link))
    .map((link) => {
      const [r, q] = body
        .keep([link], (id) => valueOf(study, id))
        .fields.map((ends) => ends.map((end) => Math.min(1, end)));
      return { link, r: valueOf(study, link).r, failed: [r[0], q[0]], perfect: [r[1], q[1]] };
    });
}

function marks(profile, { min, max }, height, kind) {
  const place = (r) => [(r - min) / (max - min), 1 - height.place(on(profile, r))];
  const points = steps([min, max], height.log ? 40 : 2).map((r) => place(r).join(" "));
  const [x, y] = place(profile.r);
  return [
    svg(
      "svg",
      { viewBox: "0 0 1 1", preserveAspectRatio: "none" },
      svg("path", { class: kind, d: `M${points.join("L")}` }),
    ),
    x >= 0 && x <= 1 && svg("circle", { class: kind, cx: percent(x), cy: percent(y), r: 4.5 }),
  ];
}

function cell(id, numbered) {
  const {
    elements: [range, typed],
    show,
  } = slider(session, id);
  const picture = svg("svg", { class: "picture" });
  const element = el(
    "div",
    { class: "slider profile", "data-link": id },
    picture,
    range,
    el("span", { class: "name", title: id }, symbol(id, numbered)),
    typed,
  );
  return { id, element, picture, show };
}

/** A remembered state keeps no bounds, so it is taken to be as sharp as the present one. */
function comparison(then, now) {
  const [error, inQ] = [errorOf(now), now.q < now.r];
  const change = inQ ? then.q - now.q : now.r - then.r;
  const gain = Math.abs(change) > 1e-12 * Math.min(now.r, now.q) ? rounded(change, 2 * error) : 0;
  const earlier = reliability({ r: rounded(then.r, error), q: rounded(then.q, error) });
  return `Remembered (dashed): R ${error ? "≈" : "="} ${earlier}; now ${gain < 0 ? "" : "+"}${number(gain, 4)}`;
}

export function profiler() {
  const scale = el("div", { class: "scale" });
  const change = el("span", { class: "aside", id: "remembered" });
  const remember = (remembered) => look(withView(state.study, { remembered }));
  const forget = button("Forget", () => remember([]));
  put(
    byId("profiler-tools"),
    change,
    button("Remember this state", () => remember(profilesOf(state.study))),
    forget,
  );
  const cellsOf = whenChanged((key, numbered) => {
    const cells = JSON.parse(key).map((id) => cell(id, numbered));
    put(
      byId("profiles"),
      scale,
      cells.map((each) => each.element),
    );
    return cells;
  });

  return (study) => {
    const { remembered, axes } = study.view;
    const cells = cellsOf(JSON.stringify(freeVariables(study)), isNumbered(study.network.links));
    const profiles = profilesOf(study);
    const earlier = remembered.filter(({ link }) => profiles.some((profile) => profile.link === link));
    const ends = [...profiles, ...earlier].flatMap((profile) =>
      ["min", "max"].map((end) => on(profile, trackOf(study, profile.link)[end])),
    );
    const height = ends.length && heightScale([...ends, on(profiles[0], profiles[0].r)], study.view.scale);
    const rules = () =>
      height.ticks.map(({ at }) => svg("line", { x2: "100%", y1: percent(1 - at), y2: percent(1 - at) }));
    for (const { id, element, picture, show } of cells) {
      const track = trackOf(study, id);
      const drawn = (list, kind) =>
        list.filter(({ link }) => link === id).map((profile) => marks(profile, track, height, kind));
      show(valueOf(study, id), track);
      element.dataset.axis = ["x", "y"][axes?.indexOf(id)] ?? "";
      put(picture, height ? [rules(), drawn(earlier, "earlier"), drawn(profiles, "present")] : []);
    }
    if (height) {
      put(
        scale,
        height.ticks.map(({ at, text }) => el("span", { style: `bottom: ${percent(at)}` }, text)),
        el("i", {}, height.symbol),
      );
      scale.style.width = `${22 + 6.4 * Math.max(...height.ticks.map((tick) => tick.text.length))}px`;
    }
    forget.hidden = !remembered.length;
    const now = remembered.length > 0 && resultOf(study);
    change.textContent = now ? comparison(on(remembered[0], remembered[0].r), now) : "";
  };
}
