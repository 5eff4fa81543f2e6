// A section as its corner values. R has degree one in each link, so interpolating between corners is exact.

const FIELDS = ["r", "q", "lower", "upper", "qLower", "qUpper"];
const ROUNDING = 2e-14;

export class Section {
  /** `fields` holds R, Q and perhaps their bounds; the first link is the highest bit of a corner's number. */
  constructor(links, fields, method) {
    Object.assign(this, { links, fields, method });
  }

  #bit(link) {
    return 1 << (this.links.length - 1 - this.links.indexOf(link));
  }

  /** The section one dimension lower. */
  cut(link, { r, q }) {
    const bit = this.#bit(link);
    const fields = this.fields.map((values) => {
      const kept = new Array(values.length / 2);
      for (let i = 0; i < kept.length; i++) {
        const failed = 2 * i - (i % bit);
        kept[i] = q * values[failed] + r * values[failed + bit];
      }
      return kept;
    });
    return new Section(
      this.links.filter((other) => other !== link),
      fields,
      this.method,
    );
  }

  /** The section over `links`, in that order, with each other link at `chanceOf(link)`. */
  keep(links, chanceOf) {
    const rest = this.links.reduce((s, link) => (links.includes(link) ? s : s.cut(link, chanceOf(link))), this);
    const corners = links.reduce((found, link) => found.flatMap((i) => [i, i + rest.#bit(link)]), [0]);
    return new Section(
      links,
      rest.fields.map((values) => corners.map((i) => values[i])),
      this.method,
    );
  }

  /** The result with the free links at these chances. */
  at(...chances) {
    const { fields } = this.links.reduce((section, link, i) => section.cut(link, chances[i]), this);
    const result = Object.fromEntries(fields.map(([value], i) => [FIELDS[i], value]));
    if (result.q < result.r) result.r = 1 - result.q;
    else result.q = 1 - result.r;
    return { ...result, method: this.method };
  }

  /** R and Q of a surface at plain numbers: the quick path, for drawing. */
  over(x, y) {
    const mix = (c) => (1 - x) * ((1 - y) * c[0] + y * c[1]) + x * ((1 - y) * c[2] + y * c[3]);
    return { r: mix(this.fields[0]), q: mix(this.fields[1]) };
  }

  /**
   * The coefficient of each product of r's in R, or of q's in Q; bits number the products as they do the corners.
   * Differences are taken in whichever of R and Q is small, and mere rounding reads as 0.
   */
  coefficients(ofQ = false) {
    const [own, other] = ofQ ? [this.fields[1].toReversed(), this.fields[0].toReversed()] : this.fields;
    const terms = Math.max(...own) <= Math.max(...other) ? [...own] : other.map((value) => -value);
    const noise = terms.map((value) => Math.abs(value) * ROUNDING);
    for (let bit = 1; bit < terms.length; bit *= 2) {
      for (let i = bit; i < terms.length; i = (i + 1) | bit) {
        terms[i] -= terms[i - bit];
        noise[i] += noise[i - bit];
      }
    }
    return terms.map((value, i) => (i === 0 ? own[0] : Math.abs(value) <= noise[i] ? 0 : value));
  }

  /** How far a sum or difference of the corners may be from the truth. */
  doubt() {
    const [, , , , low, high] = this.fields;
    return low ? high.reduce((sum, value, i) => sum + value - low[i], 0) / 2 : 0;
  }
}

const hazard = ({ r, q }) => (q < 0.5 ? -Math.log1p(-q) : -Math.log(r));

/**
 * The section with all fixed links at one common value, from a ladder of knots in falling order of that value.
 * Between knots it is only a preview: -ln R is close to a power of -ln r, so their logarithms are interpolated.
 */
export function swept({ links, knots, method }, chance) {
  const known = knots.find((knot) => knot.r === chance.r);
  if (known) return new Section(links, known.fields, method);
  const next = Math.max(
    1,
    knots.findIndex((knot) => knot.r < chance.r),
  );
  const [a, b] = [knots[next - 1], knots[next]];
  const [from, to, here] = [a, b, chance].map((c) => Math.log(hazard(c)));
  const share = Number.isFinite(to - from) ? (here - from) / (to - from) : (chance.q - a.q) / (b.q - a.q);
  const corners = a.fields[0].map((_, i) => {
    const ends = [a, b].map(({ fields }) => ({ r: fields[0][i], q: fields[1][i] }));
    const between = hazard(ends[0]) ** (1 - share) * hazard(ends[1]) ** share;
    if (between > 0 && between < Infinity) return [Math.exp(-between), -Math.expm1(-between)];
    return ["r", "q"].map((name) => (1 - share) * ends[0][name] + share * ends[1][name]);
  });
  return new Section(
    links,
    [0, 1].map((field) => corners.map((corner) => corner[field])),
    "preview",
  );
}
