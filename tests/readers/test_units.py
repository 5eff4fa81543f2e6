"""Units and roles of columns. Each expected value is worked out here from the unit's definition."""

import pytest
from pytest import approx

import geomodel as gm
from tests.support import told
from tests.test_cli import answer, run

MILE = 1.609344


def down(failures_a_year, hours):
    return failures_a_year * hours / (8760 + failures_a_year * hours)


@pytest.mark.parametrize(
    ("header", "cells", "q"),
    [
        ("unavailability (min/yr)", "52.56", 1e-4),
        ("Unavailability, hours a year", "8.76", 1e-3),
        ("Availability (h/yr)", "8751.24", 1e-3),
        ("U (hr/yr)", "8.76", 1e-3),
        ("Downtime [days per year]", "3.65", 1e-2),
        ("q [ppm]", "100", 1e-4),
        ("unreliability ‰", "2", 2e-3),
        ("Unavailability x10^-3", "2", 2e-3),
        ("Availability [0-1]", "0.9", 0.1),
        ("Availability (0-100)", "90", 0.1),
        ("Failure rate (per million hours)|MTTR", "10|100", down(0.0876, 100)),
        ("Failure rate per 10^6 h|MTTR", "10|100", down(0.0876, 100)),
        ("failures per 1,000,000 hrs|MTTR", "10|100", down(0.0876, 100)),
        ("λ (10⁻⁶/h)|r (h)", "10|100", down(0.0876, 100)),
        ("lambda (FIT)|MTTR (d)", "1000|1", down(0.00876, 24)),
        ("failure rate (%/yr)|mttr", "5|10", down(0.05, 10)),
        ("failure rate (% per month)|mttr", "5%|10", down(0.6, 10)),
        ("failure rate per km|mttr|length (km)", "5%|10|2", down(0.1, 10)),
        ("breaks in 10 years|mttr", "5|10", down(0.5, 10)),
        ("λ (f/yr.km)|r|length (mm)", "0.1|10|5000", down(0.0005, 10)),
        ("breaks per 100 miles per year|repair time (days)|length", "14|1|10", down(1.4, 24)),
        ("Break rate (breaks/100 mi/yr)|repair_hrs|length_ft", "14|1|5280", down(0.14, 1)),
        ("Failure rate [1/(km·a)]|MTTR / h|Length / km", "0.1|10|2", down(0.2, 10)),
        ("failure_rate_km_yr|MTTR_min|LengthKm", "0.1|60|2", down(0.2, 1)),
        ("failure rate (km-1 yr-1)|mttr|miles", "0.1|10|2", down(0.2 * MILE, 10)),
        ("Outage rate|avg outage duration (min)", "1|90", down(1, 1.5)),
        ("MTBF (1000 h)|MTTR", "9|1000", 0.1),
        ("MTBF|MTTR", "5 years|2 days", down(0.2, 48)),
        ("MTBF|MTTR (days)", "995.5|4:30", 0.0045),
        ("MTBF|MTTR", "964|1 days 12:00:00", 0.036),
        ("lambda|r", "1|5", down(1, 5)),
    ],
)
def test_a_unit_is_applied(read, header, cells, q):
    assert read(f"from|to|{header}\na|b|{cells}\n").links[0].q == approx(q, rel=1e-9)


@pytest.mark.parametrize(
    ("role", "heading", "q"),
    [
        ("mttr", "Dauer in Tagen", down(1, 12)),
        ("mttr", "Days out of service", down(1, 12)),
        ("mttr", "fix_d", down(1, 12)),
        ("mttr", "Fix (mean)", down(1, 0.5)),
        ("mttr", "Plan A", down(1, 0.5)),
        ("mttr", "T [min]", down(1, 0.5 / 60)),
        ("mtbf", "Life, years", down(2, 3)),
        ("rate", "Ausfallrate [1/a]", down(0.5, 3)),
        ("rate", "F/100km/yr", down(0.01, 3)),
        ("rate_per_km", "F per mile", down(1 / MILE, 3)),
        ("rate_per_km", "Freq (per month)", down(12, 3)),
        ("unreliability", "Out (h/yr)", 0.5 / 8760),
        ("unreliability", "Out %", 0.005),
        ("reliability", "Fiabilidad (2019)", 0.5),
    ],
)
def test_an_assigned_column_keeps_its_unit(read, role, heading, q):
    content = f"from|to|failure rate|mttr|length (km)|{heading}\na|b|1|3|2|0.5\n"
    for name in (heading, "6"):
        assert read(content, columns={role: name}).links[0].q == approx(q, rel=1e-9)


def test_the_user_may_state_a_unit_and_a_role_never_overrules_one(read):
    content = "from,to,L (ft),Fix (shifts),rate\na,b,100,2,1\n"
    assert read(content, columns={"length_km": "L (ft)"}).links[0].length == approx(30.48)
    assert read(content, columns={"length": "3 [km]"}).links[0].length == 1e5
    with pytest.raises(gm.InputError, match=r"'shifts' is not known.*mttr=4 \["):
        read(content, columns={"rate": "rate", "mttr": "Fix (shifts)"})
    assert read(content, columns={"rate": "rate", "mttr": "4 [8 h]"}).links[0].q == approx(down(1, 16))


@pytest.mark.parametrize(
    ("header", "words"),
    [
        ("Unavailability (h),x", "'h' is no unit of a probability"),
        ("failure probability per km,x", "no unit of a probability"),
        ("failure rate (per fortnight),mttr", "'fortnight' is not known"),
        ("failure rate (x1000),mttr", "not clear what '1000' does"),
        ("MTBF (km years),MTTR", "no unit of a time"),
        ("failure rate,repair time (m)", "'m' is no unit of a time"),
    ],
)
def test_a_unit_that_cannot_be_applied_is_refused(read, header, words):
    with pytest.raises(gm.InputError, match=words):
        read(f"from,to,{header}\na,b,0.5,0.5\n")


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("from,to,MTBF,MTTR\na,b,5,8", r'doubtful; --column "mtbf=MTBF [years]"'),
        ("from,to,failure rate,MTTR\na,b,1e-6,8", "'per year' is doubtful"),
        ("from,to,failures per km,MTTR,Length\na,b,1,8,750", "doubtful for lengths such as 750; --column length_m="),
        ("from,to,MTBF (cycles),MTTR\na,b,5,8", "'cycles' is not known"),
        ("from,to,unavailability per year\na,b,0.5", "not as hours"),
        ("from,to,length\na,b,long\nb,c,500", "Left out 1 length"),
        ("from\tto\tMTBF\tMTTR\na\tb\t8.760\t8", "'8.760' in the column 'MTBF' was read with a decimal point"),
        ("from,to,R\na,b,0.02", "That 'R' is the reliability is a guess"),
    ],
)
def test_doubts_are_told(read, content, words):
    assert words in told(read(content))


def test_other_cells_settle_the_decimal_mark(read):
    assert read("from;to;MTBF;MTTR;roughness\na;b;9.999;1;0,5\n").links[0].q == approx(1e-4)
    assert read("from;to;MTBF;MTTR\na;b;9.000;1\n", decimal=".").links[0].q == approx(0.1)


@pytest.mark.parametrize(
    "header",
    ["R|Reactance", "r|X (ohm/km)", "R (ohm)|n", "R (p.u.)|n", "r|g", "Q (l/s)|n", "Q|Diameter", "q|H", "r|lambda"],
)
def test_no_guess_from_a_letter_against_its_neighbours(read, header):
    network = read(f"from|to|{header}\na|b|0.5|0.5\n")
    assert network.links[0].chance is None
    assert f"Not used: '{header.split('|')[0]}'" in told(network)


def test_every_unused_column_is_named(read):
    names = [f"extra{i}" for i in range(12)]
    network = read(f"from,to,reliability,MTTR,{','.join(names)}\na,b,0.9,5{',1' * 12}\n")
    assert all(f"'{name}'" in told(network) for name in ["MTTR", *names])


@pytest.mark.parametrize(
    ("header", "kept", "out"),
    [
        ("from,to,Status", "OPEN", "closed"),
        ("from,to,initial_status", "CV", "Abandoned"),
        ("from_bus,to_bus,in_service", "True", "False"),
        ("fbus,tbus,BR_STATUS", "1", "0"),
        ("From Bus,To Bus,Status", "Closed", "Open"),
        ("from,to,switch state", "NC", "NO"),
        ("from,to,normally open", "no", "yes"),
        ("from,to,out of service", "", "Y"),
    ],
)
def test_links_out_of_service(read, header, kept, out):
    assert [link.closed for link in read(f"{header}\na,b,{kept}\nb,c,{out}\n").links] == [False, True]


def test_parallel_circuits(read):
    assert [k.q for k in read("from,to,No. of circuits,r\na,b,2,0.9\nb,c,1,0.9\n").links] == approx([0.01, 0.1])
    network = read("from,to,num_parallel,r\na,b,2.0,0.9\nb,c,0.5,0.9\n")
    assert [link.q for link in network.links] == [0.1, 0.1]
    assert "Not used: 'num_parallel'" in told(network)


def test_only_what_a_flag_replaces_may_be_unreadable(tmp_path):
    (path := tmp_path / "t.csv").write_text("id,from,to,length,r\np,a,b,500,0.5\nu,a,b,,high\n")
    assert answer("evaluate", path, "--r", "0.9")["unreliability"] == approx(0.01)
    assert answer("evaluate", path, "--set", "u=0.9")["unreliability"] == approx(0.05)
    for flags in ("--set p=0.9", "--rate-per-km 1 --mttr 1"):
        assert "Error: t.csv, line 3: the column 'r' holds 'high'" in run("evaluate", path, *flags.split()).stderr
