"""Other spellings and layouts of ordinary files, and what only looks like one of them."""

import json

import pytest
from pytest import approx

import geomodel as gm
from tests.readers.test_layouts import book
from tests.readers.test_units import down
from tests.support import ends_of, told


@pytest.mark.parametrize(
    ("header", "cells", "q"),
    [
        ("Failure rates|Repair times", "1|10", down(1, 10)),
        ("Failure rate per 1.000 h|MTTR", "1|10", down(8.76, 10)),
        ("failure rate (per M hours)|MTTR", "1|10", down(0.00876, 10)),
        ("Failure rate λ (1/yr)|Repair time r (h)", "1|10", down(1, 10)),
        ("Cable failure rate (E-6/h)|MTTR (hh:mm)", "1|01:30", down(0.00876, 1.5)),
        ("Availability (A)", "0.9", 0.1),
        ("Availability (p.u.)", "0.9", 0.1),
        ("% unavailability", "0.5", 0.005),
        ("Annual outage hours", "8.76", 0.001),
        ("MTBF|MTBF unit|MTTR|Unit", "2|years|1|days", 1 / 731),
        ("failure rate|mttr|L (km)", "0.1 per km per year|1h 30m|2", down(0.2, 1.5)),
        ("failures per mile|mttr|length", "1|10|5280'", down(1, 10)),
    ],
)
def test_headings_and_units(read, header, cells, q):
    assert read(f"from|to|{header}\na|b|{cells}\n").links[0].q == approx(q, rel=1e-9)


@pytest.mark.parametrize("heading", ["Repairs", "Repair year", "Repair $", "repair rate (1/h)"])
def test_not_every_repair_is_a_time(read, heading):
    assert read(f"from,to,Breaks,{heading}\na,b,1,10\n").links[0].chance is None


@pytest.mark.parametrize(
    ("header", "kept", "out"),
    [("Status (1=out)", "0", "1"), ("Status,Business unit", "Open", "Closed"), ("Status,x,y", "Open", "Closed")],
)
def test_states(read, header, kept, out):
    assert [k.closed for k in read(f"from,to,{header}\na,b,{kept}\nb,c,{out}\n").links] == [False, True]


@pytest.mark.parametrize(
    ("content", "ends"),
    [
        ("from,to\nTotal,c\nTotal,d\nd,e\n", ["Totalc", "Totald", "de"]),
        ("from,to\n2,3\n3,Lines End\n", ["23", "3Lines End"]),
        ("from,to,kind\nNA,NO,x\nDE,FR,y\n", ["NANO", "DEFR"]),
        ("from,to\na,b\nSource: the utility, 2020\nEND\n", ["ab"]),
        ("x,y\na,b\ny,z\n", ["xy", "ab", "yz"]),
        ("a -> b # main\nb -> c\n", ["ab", "bc"]),
        ("From Bus  To Bus  Length\na  b  2\nb  c  3\n", ["ab", "bc"]),
        ("From Name,From Number,To Number,To Name\nA,1,2,B\n", ["AB"]),
        ('from,to,note\na,b,"relined\nby X, Y"\nb,c,\n', ["ab", "bc"]),
        (",A,B,C,Total\nA,0,1,0,1\nB,1,0,1,2\nC,0,1,0,1\nTotal,1,2,1,4\n", ["AB", "BC"]),
        ("Mains, 2020\n,A,B,C\nA,NA,1,NA\nB,1,NA,1\nC,NA,1,NA\nSource: a survey\n", ["AB", "BC"]),
        ("0 1 0\n1 0 1\n0 1 0\n", ["12", "23"]),
        ("from,to\n9,1e+05\n100000,3\n", ["9100000", "1000003"]),
        ('{"nodes": [{"key": 1.0}, {"key": 2.0}], "edges": [{"from": 1, "to": 2}]}', ["1.02.0"]),
        ('graph [ node [ id 1 label "a" ] node [ id 2 label "b" ] edge [ source "a" target "b" ] ]', ["12"]),
        ("[JUNCTIONS]\na\nb\n[PIPES]\n1 a b\n[PIPE_TAGS]\n1 old\n", ["ab"]),
    ],
)
def test_links(read, content, ends):
    assert ends_of(read(content)) == ends


@pytest.mark.parametrize(
    "header",
    [",,h,days\nfrom,to,MTBF,MTTR", "Bus,,MTBF,MTTR\nFrom,To,(h),(days)", "from,to,MTBF,MTTR\nEinheit,,h,Tage"],
)
def test_headers_of_two_rows(read, header):
    assert read(f"{header}\na,b,976,1\n").links[0].q == approx(0.024)


def test_a_unit_merged_over_two_columns(read):
    rows = [["from", "to", "MTBF", "MTTR"], [None, None, "days"], ["a", "b", 99, 1]]
    assert read(book(rows, lambda sheet: sheet.merge_cells("C2:D2")), "b.xlsx").links[0].q == approx(0.01)


def test_a_long_run_of_digits_is_quickly_no_number(read):
    assert read(f"from,to,length\na,b,{'1' * 50_000}x\n").links[0].length is None


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (",A,B,C\nA,0,1,0\nB,1,0,?\nC,0,1,0\n", "matrix holds '\\?'"),
        ("from,to,failures per 106 h,mttr\na,b,1,1\n", "'106' is not known"),
        ('from,to,note\na,b,"\nb,c,"\n', "quote"),
        ("<grid>\n<line a='1'/>\n</grid>\n", "neither GraphML nor GEXF"),
    ],
)
def test_refusals(read, content, words):
    with pytest.raises(gm.InputError, match=words):
        read(content)


@pytest.mark.parametrize(
    ("statement", "closed", "followed"),
    [
        ("old.branch(1, 11) = 0;", False, True),
        ("x = 1; # not now; mpc.branch(1, 11) = 0;", False, True),
        ("end\nfunction mpc = other(mpc)\nmpc.branch(1, 11) = 0;", False, True),
        ('note = "5% (a"; mpc.branch(1, 11) = ...\n false;', True, True),
        ("mpc.branch = [1 2 0.1 + 0.2 0 0 0 0 0 0 0 1];", False, True),
        ("mpc.branch(end, end) = 0;", True, True),
        ("branch = mpc.branch; branch(1, 11) = 0;", False, True),
        ("if (x) mpc.branch(1, 11) = 0; end", False, False),
        ("mpc.branch(1, 11) -= 1;", False, False),
    ],
)
def test_matlab_statements(read, statement, closed, followed):
    network = read(f"mpc.bus = [1 3; 2 1];\nmpc.branch = [1 2 0 0 0 0 0 0 0 0 1];\n{statement}\n", "case.m")
    assert (network.links[0].closed, "not applied" not in told(network)) == (closed, followed)


A, B, C = [10, 50], [10, 50.01], [10, 50.02]


def layer(*lines, **more):
    features = [{"geometry": {"type": "LineString", "coordinates": at}, "properties": facts} for at, facts in lines]
    return json.dumps({"type": "FeatureCollection", "features": features, **more})


def test_maps(read):
    crs = {"properties": {"name": "http://www.opengis.net/def/crs/EPSG/0/4326"}}
    assert read(layer(([A, B], {}), crs=crs)).links[0].length == approx(1112, abs=1)
    assert "not joined" in told(read(layer(([A, C], {}), ([B, [10.01, 50.01]], {}))))
    backwards = read(layer(([A, B], {"from": "a", "to": "b"}), ([C, B], {"from": "b", "to": "c"})))
    assert [node.position[1] for node in backwards.nodes] == [50, 50.01, 50.02]
    years = layer(([A, B], {"start": 1990, "end": 2020}), ([B, C], {"start": 1990, "end": 2020}))
    assert "--column from= joins" in told(read(years))
    assert len(read(years, columns={"from": ""}).nodes) == 3
