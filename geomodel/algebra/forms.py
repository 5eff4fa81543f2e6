"""Writing R out in each of its forms. This module imports SymPy, so import it only when a formula is asked for."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from sympy import Add, Integer, Mul, Pow, Rational, Symbol

from geomodel.algebra.exact import CURVE_INSTEAD, Exact, fraction
from geomodel.algebra.formula import Formula
from geomodel.algebra.printing import DOTS
from geomodel.algebra.shapes import Shape, shape_of
from geomodel.algebra.terms import Number, bits
from geomodel.criterion import NAMED
from geomodel.errors import InputError, LimitError, Notice, counted, quoted
from geomodel.variables import variable_of

_ONE = Integer(1)
_SYMBOLS_A_TERM = 10
_DIGITS_A_TERM = 20
_MOST_RECURSION_STEPS = 40
_HARMLESS_DIGITS = 7


def _sum(terms: Iterable[Any]) -> Any:
    return Add(*(part for term in terms for part in Add.make_args(term)), evaluate=False)


def _product(factors: Iterable[Any]) -> Any:
    return Mul(*(part for factor in factors for part in Mul.make_args(factor) if part != 1), evaluate=False)


def _number(value: Number) -> Any:
    return Rational(value.numerator, value.denominator)


def _power(base: Any, exponent: int) -> Any:
    return _ONE if exponent == 0 else base if exponent == 1 else Pow(base, exponent, evaluate=False)


def _less(value: Any) -> Any:
    return Add(_ONE, _product([Integer(-1), value]), evaluate=False)


def _odds(r: Any) -> Any:
    return Mul(_less(r), Pow(r, -1), evaluate=False)


def _polynomial(terms: Mapping[int, Number], symbols: Sequence[Any], rising: bool = False) -> Any:
    order = sorted(terms, key=lambda term: (term.bit_count() * (1 if rising else -1), list(bits(term))))
    return _sum(_product([_number(terms[term]), *(symbols[i] for i in bits(term))]) for term in order)


class Writer:
    """The formulas of one network, none with more than `most` terms."""

    def __init__(self, exact: Exact, axes: Sequence[str] | None, most: int) -> None:
        self._exact, self._axes, self._most = exact, axes, most
        network = exact.network
        # The papers' formulas are for connecting every node.
        every = exact.connect == "all" or (
            exact.connect not in NAMED and len(exact.problem.required) == len(network.nodes)
        )
        self._shape = shape_of(network) if every and not (network.valves or network.groups) else None
        self._weak = [node.chance for node in network.nodes if node.chance.q]

    def write(self, form: str) -> Formula:
        writers: dict[str, Callable[[], Formula]] = {
            "expanded": self._expanded,
            "compact": self._compact,
            "polynomial": lambda: self._one_parameter(in_q=False),
            "polynomial-q": lambda: self._one_parameter(in_q=True),
            "section": self._section,
            "section-exact": self._exact_section,
            "closed": self._closed,
            "closed-equal": self._closed_equal,
            "recursion": self._recursion,
        }
        if form not in writers:
            raise InputError(f"there is no form {quoted(form)}", f"The forms are {', '.join(writers)}.")
        written = writers[form]()
        note = written.note + " The nodes' reliabilities are in the coefficients." * bool(self._weak)
        if groups := self._exact.network.groups:
            named = ", ".join(f"g{i} is the reliability of the group {quoted(g.id)}" for i, g in enumerate(groups, 1))
            symbolic = form in ("expanded", "section", "section-exact")
            note += f" Here {named}." if symbolic else " The groups' reliabilities are in the coefficients."
        return replace(written, form=form, note=note.strip())

    def _symbols(self, letter: str, size: int = 0) -> list[Any]:
        """One for each link, if a formula with `size` of them is not too long."""
        size = max(size, self._exact.count)
        if size > self._most * _SYMBOLS_A_TERM:
            raise LimitError(
                f"this formula has {size:,} symbols, and at most {self._most * _SYMBOLS_A_TERM:,} are written out",
                "With all links equal it is much shorter.",
            )
        return [Symbol(f"{letter}{i + 1}") for i in range(self._exact.count)]

    def _unknowns(self, size: int = 0) -> list[Any]:
        """Those of the links, then of the groups."""
        return self._symbols("r", size) + [Symbol(f"g{i + 1}") for i in range(len(self._exact.network.groups))]

    @staticmethod
    def _plain(expression: Any, note: str = "") -> Formula:
        return Formula("", expression, expression, note=note)

    def _node_factor(self) -> Any:
        if len(self._weak) > 100:
            raise LimitError(
                f"{len(self._weak):,} nodes can fail, which gives a fraction too long to write", "Make them perfect."
            )
        return _number(math.prod(fraction(*chance) for chance in self._weak))

    def _expanded(self) -> Formula:
        terms = self._exact.expanded(self._most)
        return self._plain(_polynomial(terms, self._unknowns(sum(map(int.bit_count, terms)))))

    def _compact(self) -> Formula:
        shape = self._shape if self._shape and self._shape.kind != "parallel" else None
        terms = {} if shape else self._exact.failed_sets(self._most)
        r = self._symbols("r", sum(map(int.bit_count, terms)))

        def written(whole: Any, e: list[Any]) -> Any:
            if shape:
                return _product([self._node_factor(), whole, _grouped(shape, e)])
            return _product([whole, _polynomial(terms, e, rising=True)]) if terms else Integer(0)

        whole, one = Symbol("M"), Symbol("r_i")
        where = ((whole, _product(r if len(r) < 8 else [*r[:2], DOTS, r[-1]])), (Symbol("e_i"), _odds(one)))
        expression = written(_product(r), [_odds(symbol) for symbol in r])
        return Formula("", expression, written(whole, self._symbols("e")), where, "It has no value where an r is 0.")

    def _one_parameter(self, in_q: bool) -> Formula:
        if in_q and self._exact.count**2 * 0.2 > self._most * _DIGITS_A_TERM * 10:
            raise LimitError(
                f"the polynomial in q has up to {self._exact.count + 1:,} terms, which is too long", CURVE_INSTEAD
            )
        powers = self._exact.polynomial(in_q)
        digits = sum((abs(c.numerator) * c.denominator).bit_length() * 0.302 for c in powers.values())
        if digits > self._most * _DIGITS_A_TERM:
            raise LimitError(
                f"the polynomial has {counted(len(powers), 'term')} and {digits:,.0f} digits, which is too long",
                CURVE_INSTEAD,
            )
        x = Symbol("q" if in_q else "r")
        terms = (_product([_number(powers[k]), _power(x, k)]) for k in sorted(powers, reverse=not in_q))
        note = "Here q = 1 - r." * in_q
        if (lost := len(str(sum(abs(int(c)) for c in powers.values())))) > _HARMLESS_DIGITS:
            note += f" Its terms cancel by up to {lost} digits, so evaluate it in fractions, not in floating point."
        return self._plain(_sum(terms), note)

    def _free(self) -> list[int]:
        network = self._exact.network
        axes = [variable_of(network, name) for name in self._axes or [link.id for link in network.links[:2]]]
        if other := next((each for each in axes if each.kind == "node"), None):
            raise LimitError(
                f"a formula has symbols only for links and groups, and {quoted(other.name)} is a {other.kind}",
                "Its equation in decimals is on the Explore page, and the command slice prints it.",
            )
        free = [each.place - len(network.nodes) * (each.kind == "group") for each in axes]
        if len(set(free)) != 2 or len(free) != 2:
            remedy = Notice("Name them.", "axes", "write --axes d1,d2")
            raise InputError("a section's equation needs two different links", remedy)
        return free

    def _section(self) -> Formula:
        x, y = (1 << i for i in self._free())
        terms = self._exact.expanded(self._most)
        r = self._unknowns(sum(map(int.bit_count, terms)))
        parts = []
        for monomial in (x | y, x, y, 0):
            if rest := {term ^ monomial: c for term, c in terms.items() if term & (x | y) == monomial}:
                parts.append(_product([_polynomial(rest, r), *(r[i] for i in bits(monomial))]))
        return self._plain(_sum(parts))

    def _exact_section(self) -> Formula:
        return self._plain(_polynomial(self._exact.section(self._free()), self._unknowns()))

    def _known(self) -> Shape:
        if self._shape is None:
            raise InputError(
                "a closed form is known only for connecting all nodes of a plain series, parallel, ring or double ring",
                "The expanded and the compact form fit any network.",
            )
        return shape_of(self._exact.network, rings=False) or self._shape

    def _closed(self) -> Formula:
        kind = self._known().kind
        if kind in ("ring", "double ring"):
            return self._compact()
        r = self._symbols("r")
        return self._plain(
            _product([self._node_factor(), _product(r) if kind == "series" else _less(_product(map(_less, r)))])
        )

    def _closed_equal(self) -> Formula:
        shape, r, m = self._known(), Symbol("r"), self._exact.count
        if shape.kind == "parallel":
            body = _less(_power(_less(r), m))
        else:
            # States with no, one and two failed links; two may fail only on different chains.
            sizes = [len(chain) for chain in shape.chains]
            counts = [1, m * (shape.kind != "series"), (m * m - sum(size * size for size in sizes)) // 2]
            terms = [(count, k) for k, count in enumerate(counts) if count]
            body = _sum(_product([Integer(count), _power(r, m - k), _power(_less(r), k)]) for count, k in terms)
        return self._plain(_product([self._node_factor(), body]))

    def _recursion(self) -> Formula:
        if self._shape is None or self._shape.kind != "ring":
            raise InputError("the recursion is for connecting all nodes of a single ring", "Try it on ring:5.")
        if self._exact.count > _MOST_RECURSION_STEPS:
            raise LimitError(
                f"the recursion has {self._exact.count:,} steps, and at most {_MOST_RECURSION_STEPS} are written out",
                "The closed form has the same value.",
            )
        r = self._symbols("r")

        def step(p: int, earlier: Any) -> Any:
            return _sum([_product([r[p - 1], earlier]), _product([_less(r[p - 1]), *r[: p - 1]])])

        where, expression = [(Symbol("R1"), _ONE)], _ONE
        for p in range(2, len(r) + 1):
            where.append((Symbol(f"R{p}"), step(p, where[-1][0])))
            expression = step(p, expression)
        factor = self._node_factor()
        note = "If the new link works, the ring closes up to a smaller one; if it fails, all the others must work."
        return Formula("", _product([factor, expression]), _product([factor, where[-1][0]]), tuple(where), note)


def _grouped(shape: Shape, e: list[Any]) -> Any:
    """The bracket of the compact form as the papers write it."""
    sums = [_sum(e[i] for i in sorted(chain)) for chain in shape.chains]
    if shape.kind != "double ring":
        return _ONE if shape.kind == "series" else _sum([_ONE, *sums])
    a, b, shared = sums
    return _sum([_ONE, shared, _product([_sum([a, b]), _sum([_ONE, shared])]), _product([a, b])])
