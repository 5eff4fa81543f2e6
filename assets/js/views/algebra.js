// The chain of cuts with its equations, and the facts about the surface.
import { el, put } from "../core/dom.js";
import { counted, number, reliability } from "../core/numbers.js";
import { valueOf } from "../core/study.js";
import { subscript } from "./plotting.js";

const MOST_TERMS = 16;
const NAMES = ["point", "line", "surface", "body"];

export const symbol = (id, numbered, letter = "r") =>
  el("span", { class: "symbol" }, el("i", {}, letter), el("sub", {}, subscript(id, numbered)));

/** In Q and the q's if `inQ`: near r = 1 that form has the digits. */
function equation(section, numbered, inQ, digits) {
  const count = section.links.length;
  const factorsOf = (bits) => section.links.filter((_, i) => bits & (1 << (count - 1 - i)));
  const terms = section
    .coefficients(inQ)
    .flatMap((value, bits) => (value ? [{ value, bits, factors: factorsOf(bits) }] : []));
  terms.sort((a, b) => (b.factors.length - a.factors.length) * (inQ ? -1 : 1) || b.bits - a.bits);
  const written = terms.slice(0, MOST_TERMS).map(({ value, factors }, i) => {
    const size = number(Math.abs(value), digits);
    const sign = value < 0 ? (i ? " − " : "−") : i ? " + " : "";
    const product = factors.map((id) => symbol(id, numbered, inQ ? "q" : "r"));
    return [
      sign,
      el("span", { class: "term" }, size === "1" && factors.length ? "" : size + (factors.length ? " " : ""), product),
    ];
  });
  const rest = terms.length > MOST_TERMS && ` + … (${counted(terms.length - MOST_TERMS, "more term")})`;
  return [el("i", {}, inQ ? "Q" : "R"), section.method === "exact" ? " = " : " ≈ ", terms.length ? written : "0", rest];
}

function row(dimension, cut, content) {
  return el(
    "div",
    { class: "cut", "data-dimension": dimension },
    el(
      "span",
      { class: "variety" },
      el("i", {}, "B"),
      el("sup", {}, String(dimension)),
      el("small", {}, NAMES[dimension]),
    ),
    el("span", { class: "plane" }, cut),
    el("span", { class: "equation" }, content),
  );
}

export function drawChain(holder, study, body, numbered) {
  const { axes, scale } = study.view;
  const total = study.network.links.length;
  const inQ = scale === "logQ";
  const digits = body.method === "exact" || body.method === "bounds" ? 7 : 4;
  const rows = [];
  let cut = "all links free";
  if (body.links.length < total) {
    rows.push(row(total, cut, [el("i", {}, "R"), ` is of degree one in each of the ${counted(total, "link")}`]));
    cut = `${(total - body.links.length).toLocaleString("en")} fixed`;
  }
  const order = [...body.links.filter((id) => !axes?.includes(id)).reverse(), ...(axes ?? []).toReversed()];
  let section = body;
  for (const id of order) {
    rows.push(row(section.links.length, cut, equation(section, numbered, inQ, digits)));
    section = section.cut(id, valueOf(study, id));
    cut = [symbol(id, numbered), ` = ${reliability(valueOf(study, id))}`];
  }
  const point = section.at();
  const value = inQ ? number(point.q, digits) : reliability(point, digits);
  rows.push(row(0, cut, [el("i", {}, inQ ? "Q" : "R"), body.method === "exact" ? " = " : " ≈ ", value]));
  const atEnd = holder.scrollHeight - holder.scrollTop - holder.clientHeight < 30;
  put(holder, rows);
  if (atEnd) holder.scrollTop = holder.scrollHeight;
}

function meaning(surface, twist, unsure) {
  const [a, b] = surface.links;
  if (
    !unsure &&
    surface
      .coefficients()
      .slice(1)
      .every((term) => term === 0)
  )
    return `Neither ${a} nor ${b} changes R here.`;
  if (unsure) return `The result is not sharp enough to tell how ${a} and ${b} act together.`;
  if (twist < 0) return `${a} and ${b} stand in for each other: the better one is, the less the other matters.`;
  if (twist > 0) return `${a} and ${b} complement each other: the better one is, the more the other matters.`;
  return `${a} and ${b} act separately: how much one matters does not depend on the other.`;
}

export function drawFacts(holder, { surface, point }) {
  const [, alongY, alongX, twist] = surface.coefficients();
  const unsure = surface.doubt() > 0 && Math.abs(twist) <= surface.doubt();
  const saddle = [-alongY / twist, -alongX / twist];
  const outside = saddle.some((at) => at < -1e-12 || at > 1 + 1e-12);
  const steepness = 1 + (alongX + twist * point[1].r) ** 2 + (alongY + twist * point[0].r) ** 2;
  const fact = (name, title, ...value) => [el("dt", { title }, name), el("dd", { "data-fact": name }, value)];
  const place = `(${saddle.map((at) => number(at, 5)).join(", ")})`;
  put(
    holder,
    el(
      "dl",
      {},
      fact(
        "Kind",
        "A surface with any twist is a saddle",
        unsure ? "undecided" : twist ? "hyperbolic paraboloid" : "plane",
      ),
      fact(
        "Twist",
        "c₁₁ − c₁₀ − c₀₁ + c₀₀: the joint importance of the two links",
        number(twist),
        surface.doubt() > 0 && ` ± ${number(surface.doubt(), 2)}`,
      ),
      fact(
        "Saddle point",
        "Where the surface is level",
        twist && !unsure ? [place, outside && el("small", {}, " outside")] : "none",
      ),
      fact("Curvature", "The Gaussian curvature at the point", number(-((twist / steepness) ** 2), 5)),
    ),
    el("p", {}, meaning(surface, twist, unsure)),
  );
}
