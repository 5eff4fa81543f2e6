// The steps of the lesson. Each names its network and its view, and gets every number from the network's corners.
import { number, ofR, reliability } from "../core/numbers.js";

const MIXED = { d1: 0.9, d2: 0.8, d3: 0.95, d4: 0.85, d5: 0.7 };
const CUT = { d1: 0.6, d2: 0.4 };
const RULED = ["surface", "rulings", "directrices"];

/** What a step may ask about its network. `body` is the section over all its links, and `value(id)` a link's chance. */
export function factsOf(body, value) {
  const line = (id) => body.keep([id], value).coefficients();
  const failures = (corner) => body.links.length - corner.toString(2).replaceAll("0", "").length;
  const states = body.fields[0].map((works, corner) => ({ works: works === 1, failures: failures(corner) }));
  const highest = (measure) => body.links.reduce((best, id) => (measure(id) > measure(best) ? id : best));
  return {
    links: body.links,
    r: (id) => value(id).r,
    R: body.at(...body.links.map(value)),
    states,
    operating: (count) => states.filter((state) => state.works && (count == null || state.failures === count)).length,
    survives: Math.min(...states.filter((state) => !state.works).map((state) => state.failures)) - 1,
    slope: (id) => line(id)[1],
    intercept: (id) => line(id)[0],
    slopeAt: (id, other, r) => body.keep([id], (link) => (link === other ? ofR(r) : value(link))).coefficients()[1],
    twist: (a, b) => body.keep([a, b], value).coefficients()[3],
    spareGain: (id) => line(id)[1] * value(id).r * value(id).q,
    highest,
  };
}

const rounded = (value) => number(value, 4);

/** The same three answers serve for series and for parallel. */
function guessR(facts, why) {
  const r = facts.r("d1");
  return {
    ask: "What is R?",
    choices: [r * r, r, 1 - (1 - r) ** 2].map(rounded),
    right: rounded(facts.R.r),
    why,
  };
}

/**
 * `network`, `r` and `values` make the study, `view` changes its view, and `page`, `solo` and `topic` say where to look.
 * `tell(facts)` gives `says`, `attempt`, and perhaps a `question` that hides the answer until it is asked.
 */
export const STEPS = [
  {
    id: "series",
    title: "Two links in series",
    network: "series:2",
    r: 0.9,
    solo: "network",
    tell: (f) => ({
      says: `A network is nodes joined by links. Each link works with some probability r, here ${f.r("d1")}, and fails independently of the others. The reliability R is the probability that every node can still reach every other.`,
      question: guessR(
        f,
        `Both links must work, so the chances multiply: ${f.r("d1")} × ${f.r("d2")} = ${rounded(f.R.r)}.`,
      ),
      attempt: "Drag r₁ up to 1. R can never pass the weaker link.",
    }),
  },
  {
    id: "parallel",
    title: "Two links in parallel",
    network: "parallel:2",
    r: 0.9,
    solo: "network",
    tell: (f) => ({
      says: `The same two links now join the same two nodes, so either one is enough. Each still works with probability ${f.r("d1")}.`,
      question: guessR(
        f,
        `The network fails only if both do. That has the probability Q = ${rounded(f.R.q)}, and R = 1 − Q.`,
      ),
      attempt: "Drag r₁ down to 0. R never falls below the stronger link.",
    }),
  },
  {
    id: "ring",
    title: "One ring",
    network: "ring:4",
    r: 0.9,
    solo: "experiment",
    tell: (f) => ({
      says: `A ring gives every node two ways round to every other. It takes only one link more than a chain through the same ${f.links.length} nodes.`,
      question: {
        ask: "How many links may fail at once, and leave it connected?",
        choices: ["0", "1", "2"],
        right: String(f.survives),
        why: `Of its ${f.states.length} states, ${f.operating()} are connected, and their probabilities add up to R = ${rounded(f.R.r)}.`,
      },
      attempt: "Click a link to break it, then another. Click again to mend.",
    }),
  },
  {
    id: "states",
    title: "The five-site double ring",
    network: "five-site",
    page: "structure",
    topic: "states",
    tell: (f) => ({
      says: `One more link, d5, cuts the ring into two. Each of the ${f.links.length} links works or fails, so there are ${f.states.length} states. R is the sum of the probabilities of those that are connected.`,
      question: {
        ask: "How many states are connected?",
        choices: [1 + f.links.length, f.operating(), f.states.length / 2].map(String),
        right: String(f.operating()),
        why: `There is ${f.operating(0)} with no failure, ${f.operating(1)} with one, and ${f.operating(2)} with two. The last have no link to spare: they are the spanning trees.`,
      },
      attempt: "Click a state to see it on the network. Which two pairs of failures are missing?",
    }),
  },
  {
    id: "experiment",
    title: "R is a long-run share",
    network: "five-site",
    r: 0.7,
    solo: "experiment",
    tell: (f) => ({
      says: `In each trial, every link works with probability ${f.r("d1")}. A single trial is connected or not, but over many the share of connected ones closes in on R = ${rounded(f.R.r)}. A hundred times as many trials give only one more digit, which is why ringslice computes R instead.`,
      attempt: "Press Run. Then move a slider, and the count starts again.",
    }),
  },
  {
    id: "point",
    title: "A point",
    network: "five-site",
    values: CUT,
    view: { layers: ["planes", "point"] },
    solo: "surface",
    tell: (f) => ({
      says: `R depends on ${f.links.length} numbers, too many to draw. So we let r₁ and r₂ span the floor, and R the height. Fixing a link is cutting with a plane; with all of them fixed, one point is left: R = ${reliability(f.R, 4)}.`,
      attempt: "Move r₁ and r₂, and watch the planes carry the point.",
    }),
  },
  {
    id: "line",
    title: "A line",
    network: "five-site",
    values: CUT,
    view: { layers: ["planes", "point"] },
    revealed: { layers: ["planes", "lines", "point"] },
    solo: "surface",
    tell: (f) => ({
      says: "Now set r₁ free, and keep the rest fixed. The point runs along the plane that fixes r₂, and leaves a trace.",
      question: {
        ask: "What shape is the trace?",
        choices: ["straight", "bent up", "bent down"],
        right: "straight",
        why: `Link d1 either works or fails, and r₁ only mixes those two cases: R = ${rounded(f.slope("d1"))} r₁ + ${rounded(f.intercept("d1"))}, the line along r₁. The other line is the same for r₂.`,
      },
      attempt: "Move r₁: the point stays on its line. Move r₂: the line itself tilts.",
    }),
  },
  {
    id: "surface",
    title: "A surface",
    network: "five-site",
    values: CUT,
    view: { layers: [...RULED, "planes", "lines", "point"], rulings: "x", frame_lines: 21 },
    solo: "surface",
    tell: (f) => ({
      says: `Set r₂ free as well. For each of its values there is one straight line, and together they make a surface. The line's slope falls from ${rounded(f.slopeAt("d1", "d2", 0))} to ${rounded(f.slopeAt("d1", "d2", 1))} on the way, so the surface is twisted.`,
      attempt: "Press ▶\ufe0e Line to see the line make the surface. Drag the picture to turn it.",
    }),
  },
  {
    id: "body",
    title: "A body",
    network: "five-site",
    values: CUT,
    view: { layers: RULED, camera: { eye: [0.95, -1.7, 0.55], center: [0, 0, -0.1], up: [0, 0, 1], zoom: 1 } },
    solo: "surface",
    tell: (f) => ({
      says: `Let the other ${f.links.length - 2} links move together, and the whole surface moves. It sweeps out a body, as the line swept out the surface. Each free link adds a dimension, and each cutting plane takes one away.`,
      attempt: "Press ▶\ufe0e Surface, or drag “All fixed”.",
    }),
  },
  {
    id: "saddle",
    title: "Why the surface is a saddle",
    network: "five-site",
    values: CUT,
    view: { layers: ["planes", "point"] },
    revealed: { layers: [...RULED, "lines", "point"] },
    solo: "surface",
    tell: (f) => ({
      says: "Links d1 and d2 are the only two ways to node v2. How much d1 matters is the slope of its line. A surface whose straight lines keep changing their slope is a saddle, or hyperbolic paraboloid.",
      question: {
        ask: "As d2 gets better, d1 matters…",
        choices: ["less", "the same", "more"],
        right: ["less", "the same", "more"][1 + Math.sign(f.twist("d1", "d2"))],
        why: `They stand in for each other. The change of slope is the twist, ${rounded(f.twist("d1", "d2"))}; with no twist the surface would be a plane.`,
      },
      attempt: `Press y beside r₃ to put d3 on that axis. The surface is almost flat, with a twist of ${number(f.twist("d1", "d3"), 2)}.`,
    }),
  },
  {
    id: "importance",
    title: "Which link matters most",
    network: "five-site",
    values: MIXED,
    page: "sensitivity",
    topic: "importance",
    tell: (f) => ({
      says: `The links now differ: ${f.links.map((id) => `${id} has ${f.r(id)}`).join(", ")}. A link's importance is the slope of its line: how much R gains for each unit that the link gains.`,
      question: {
        ask: "Which link has the steepest line?",
        choices: f.links,
        right: f.highest(f.slope),
        why: `Its slope is ${rounded(f.slope(f.highest(f.slope)))}. The weakest link, ${f.highest((id) => -f.r(id))}, has only ${rounded(f.slope(f.highest((id) => -f.r(id))))}: importance comes from a link's place, and from how weak its stand-ins are.`,
      },
      attempt: "Raise r₂, and watch the line of r₁ flatten.",
    }),
  },
  {
    id: "spare",
    title: "Where one spare should go",
    network: "five-site",
    values: MIXED,
    spares: 1,
    page: "optimise",
    tell: (f) => ({
      says: `You may lay one spare beside one link, so that the pair fails only if both do. The links are still ${f.links.map((id) => `${id}: ${f.r(id)}`).join(", ")}, and ${f.highest(f.slope)} is the most important.`,
      question: {
        ask: "Where does the spare raise R most?",
        choices: f.links,
        right: f.highest(f.spareGain),
        why: `The gain is importance times the rise in r, and a weak link rises more: ${number(f.spareGain(f.highest(f.spareGain)), 3)} there, against ${number(f.spareGain(f.highest(f.slope)), 3)} at ${f.highest(f.slope)}.`,
      },
      attempt: "Click along the front to see where a second and a third spare go.",
    }),
  },
];
