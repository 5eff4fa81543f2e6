import re
from dataclasses import replace
from fractions import Fraction
from random import Random

import pytest
import sympy
from pytest import approx

import geomodel as gm
from tests.support import enumerated, every_criterion, random_case, with_and_without_weak_nodes


def values_of(network, common=0.5):
    return {f"r{i}": link.r for i, link in enumerate(network.links, 1)} | {"r": common, "q": 1 - common}


def in_every_language(formula, values):
    """The value of the expression, of the Python text and of the spreadsheet text."""
    cells = {f"A{name[1:]}": value for name, value in values.items() if name[1:]}
    if formula.form in ("polynomial", "polynomial-q", "closed-equal"):
        cells["A1"] = values["q" if formula.form.endswith("q") else "r"]
    assert not re.search(r"[=(*]-", formula.spreadsheet), "a spreadsheet binds a leading minus tighter than ^"
    return [
        float(formula.expression.doit().subs(values)),
        eval(formula.python, {}, values),
        eval(formula.spreadsheet[1:].replace("^", "**"), {}, cells),
    ]


def inside(network, random):
    return network.with_values(links={link.id: random.randint(1, 99) / 100 for link in network.links})


@every_criterion
@with_and_without_weak_nodes
def test_every_general_form_agrees_with_enumeration(criterion, weak_nodes):
    random = Random(10)
    for _ in range(15):
        network, connect = random_case(random, criterion, weak_nodes=weak_nodes, most_links=8 if weak_nodes else 6)
        network = inside(network, random).with_values(nodes={n.id: round(n.chance.r, 2) for n in network.nodes})
        mixed, equal = enumerated(network, connect)[0], enumerated(network.with_values(r=0.7), connect)[0]
        forms = {"expanded": mixed, "compact": mixed, "polynomial": equal, "polynomial-q": equal}
        for form, expected in (
            forms | dict.fromkeys(["section", "section-exact"] * (len(network.links) > 1), mixed)
        ).items():
            found = in_every_language(gm.formula(network, form, connect), values_of(network, 0.7))
            assert found == approx([expected] * 3, abs=1e-12), form


@pytest.mark.parametrize(
    "name",
    [
        "series:1",
        "series:9",
        "parallel:2",
        "parallel:3",
        "parallel:30",
        "ring:1",
        "ring:3",
        "ring:30",
        "double-ring:1,2",
        "double-ring:12,20",
        "grid:2x3",
    ],
)
def test_closed_forms_agree_with_the_engine_whatever_the_labelling(name):
    random = Random(11)
    network = inside(gm.load(name), random).with_values(nodes={"v1": 0.9})
    links = [replace(k, start=k.end, end=k.start) if random.random() < 0.5 else k for k in network.links]
    network = replace(network, links=random.sample(links, len(links)))
    expected = {"closed": gm.evaluate(network), "closed-equal": gm.evaluate(network.with_values(r=0.5))}
    if name.startswith("ring"):
        expected["recursion"] = expected["closed"]
    for form, result in expected.items():
        found = in_every_language(gm.formula(network, form), values_of(network))
        assert found == approx([result.reliability] * 3, rel=1e-11, abs=0), form


def test_the_formulas_of_the_papers():
    five_site = gm.load("five-site")
    assert str(gm.formula(five_site, "polynomial-q")) == "R = 1 - 2 q^2 - 4 q^3 + 9 q^4 - 4 q^5"
    assert str(gm.formula(gm.load("three-ring"), "polynomial")) == "R = -8 r^7 + 32 r^6 - 44 r^5 + 21 r^4"
    assert str(gm.formula(five_site, "section-exact")) == "R = -(247/250) r1 r2 + (3971/4000) r1 + (3971/4000) r2"
    shared_first = replace(five_site, links=[five_site.links[i] for i in (4, 0, 2, 1, 3)])
    assert str(gm.formula(shared_first, "compact")).splitlines() == [
        "R = M (1 + e1 + (e2 + e4 + e3 + e5) (1 + e1) + (e2 + e4) (e3 + e5))",
        "M = r1 r2 r3 r4 r5",
        "ei = (1 - ri)/ri",
    ]


def test_a_ring_under_another_criterion_is_not_written_as_the_papers_ring():
    ring = gm.load("ring:3")
    assert str(gm.formula(ring, "compact", ["v1", "v2"])).startswith("R = M (1 + e1 + e2 + e3 + e2 e3)")
    with pytest.raises(gm.InputError, match="all nodes"):
        gm.formula(ring, "closed", ["v1", "v2"])


def test_large_polynomials_have_exact_coefficients():
    r = sympy.Symbol("r")
    grid = gm.formula(gm.load("grid:6x6"), "polynomial").expression.doit()
    assert grid.subs(r, Fraction(1, 2)) * 2**60 == 2692324030864335
    assert "not in floating point" in gm.formula(gm.load("grid:6x6"), "polynomial").note
    assert grid.coeff(r, 35) == 32565539635200
    assert str(gm.formula(gm.load("ring:1000"), "polynomial")) == "R = -999 r^1000 + 1000 r^999"
    assert str(gm.formula(gm.load("parallel:50000"), "closed-equal")) == "R = 1 - (1 - r)^50000"


@pytest.mark.parametrize(
    ("name", "form", "words"),
    [
        ("grid:3x4", "expanded", "terms, and at most 2,000"),
        ("grid:6x6", "expanded", "up to 2.69e15 terms"),
        ("grid:4x4", "compact", "555,195 terms"),
        ("ring:200", "expanded", "40,000 symbols"),
        ("ladder:1000", "polynomial", "degree 2,998"),
        ("parallel:700", "polynomial", "digits, which is too long"),
        ("ring:2000", "polynomial-q", "2,001 terms"),
        ("ring:1000", "section-exact", "1,298 digits"),
        ("ring:41", "recursion", "41 steps"),
        ("complete:40", "polynomial", "780 links"),
        ("series:10001", "polynomial", "10,001 links"),
    ],
)
def test_what_is_too_large_is_refused_with_its_size(name, form, words):
    with pytest.raises(gm.LimitError, match=words):
        gm.formula(gm.load(name), form)


def test_a_formula_too_long_for_a_cell_has_no_spreadsheet_form():
    assert gm.formula(gm.load("ring:500"), "compact").spreadsheet is None


def test_growing_walks_through_the_catalogue():
    network = gm.load("ring:2")
    steps = ["add 0 ring:3", "add 0 ring:4", "close 0 five-site", "add 1 double-ring:2,3", "remove 0 double-ring:1,3"]
    for step in [*steps, "add 0 double-ring:2,3", "open 0 ring:5", "remove 0 ring:4"]:
        change, ring, name = step.split()
        network = gm.grow(network, change, int(ring))
        assert str(gm.formula(network, "polynomial")) == str(gm.formula(gm.load(name), "polynomial")), step
        assert len({node.position for node in network.nodes}) == len(network.nodes)


@pytest.mark.parametrize(("name", "change"), [("three-ring", "add"), ("ring:2", "remove"), ("five-site", "close")])
def test_growing_what_cannot_grow(name, change):
    with pytest.raises(gm.InputError):
        gm.grow(gm.load(name), change)
