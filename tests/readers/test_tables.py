import io

import openpyxl
import pytest

import geomodel as gm
from geomodel.errors import ColumnsError
from tests.support import MIXED, MIXED_R

CLEAN = "id,from,to,reliability\nd1,Süd,B2,0.9\nd2,B2,C3,0.8\nd3,C3,D4,0.95\nd4,D4,Süd,0.85\nd5,Süd,C3,0.7\n"
EUROPEAN = CLEAN.replace(",", ";").replace(".", ",")


def workbook(*sheets, percent=False):
    book = openpyxl.Workbook()
    for rows in sheets:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
            if percent:
                sheet.cell(sheet.max_row, len(row)).number_format = "0.0%"
    data = io.BytesIO()
    book.save(data)
    return data.getvalue()


@pytest.mark.parametrize(
    "content",
    [
        *(CLEAN.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252")),
        EUROPEAN,
        "sep=;\n" + EUROPEAN,
        "Water, district 3\n\n;;;\n" + EUROPEAN + ";;;\n\n",
        CLEAN.replace("\n", "\r"),
        CLEAN.replace("\n", ",,\r\n"),
        CLEAN.replace(",", "\t"),
        CLEAN.replace(",", "  "),
        CLEAN.replace(",", " | "),
        CLEAN.replace(",", ", "),
        CLEAN.replace("id,from,to,reliability", "Link ID,START NODE,End_Node,Availability"),
        "".join(",".join(line.split(",")[::-1]) + "\n" for line in CLEAN.splitlines()),
        "".join(f",{line}\n" for line in CLEAN.splitlines()),
    ],
    ids=range(18),
)
def test_files_as_people_save_them(read, content):
    assert read(content, "links.CSV") == read(CLEAN)
    assert gm.evaluate(read(content)).reliability == pytest.approx(MIXED_R)


@pytest.mark.parametrize(
    ("header", "cells", "q"),
    [
        ("reliability", "0.999999999999999999", 1e-18),
        ("unreliability", "1e-20", 1e-20),
        ("Availability (%)", "99.9", 0.001),
        ("r", "99,9 %", 0.001),
        ("q", "0.25", 0.25),
        ("MTBF;MTTR", "999;1", 0.001),
        ("MTBF (years);MTTR (days)", "2;1", 1 / 731),
        ("MTBF [h];MTTR [h]", "1.999,0;1", 1 / 2000),
        ("MTBF [h];MTTR [h]", "1,999;1.0", 1 / 2000),
        ("failure rate;repair time", "2;4380", 0.5),
        ("Failure rate (1/h);Repair time (min)", "0.5;120", 0.5),
        ("failures per km per year;repair_hours;length_m", "4;4380;500", 0.5),
        ("failure_rate_per_km;mttr;length", "4;4380;0.5", 0.5),
        ("lambda (1/100km/yr);MTTR;Length (km)", "4;4380;50", 0.5),
        ("R;X", "0.5;0.1", 0.01),
        ("P;Q", "0.5;0.1", 0.01),
    ],
)
def test_ways_to_state_a_value(read, header, cells, q):
    assert read(f"from;to;{header}\na;b;{cells}\n").links[0].q == pytest.approx(q, rel=1e-12, abs=0)


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("from,to,r\na,b,0.9\nb,c,\n", "line 3: the column 'r' is empty"),
        ("from,to,r\na,b,high\n", "line 2.*not a number"),
        ("from,to,r\na,b,nan\n", "not a number"),
        ("from,to,r\na,b,99\n", "line 2.*not a probability"),
        ("from,to,r\na,b,0,9\n", "line 2.*4 cells"),
        ("from,to,r\na,,0.9\n", "line 2.*'to' is empty"),
        ("id,from,to\nx,a,b\nx,b,c\n", "line 3.*defined twice"),
        ("from,to,reliability %\na,b,0.9\n", "headed as per cent"),
        ("from;to;mtbf;mttr\na;b;1,500;2\n", "decimal or a thousands"),
        ("from,to,mtbf,mttr\na,b,-1,2\n", "line 2.*MTBF > 0"),
        ("from,to,reliability,unreliability\na,b,0.9,0.2\n", "do not add up"),
        ("from,to,reliability,Reliability\na,b,0.9,0.2\n", "two columns"),
        ("from,to,failures per km,mttr,length\na,b,1,1,\n", "line 2.*'length' is empty"),
        ("from,to,failures per km,mttr\na,b,1,1\n", "line 2.*has no length"),
        ('from,to,note\na,b,"6 inch\nb,c,x\nc,d,y\n', "line 2.*quote"),
        ("1 2 0.9\n2 3\n", "line 2.*empty"),
        ("from,to\n", "no link"),
        ("\n\n", "empty"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "not text"),
        (b"PK\x03\x04broken", "not a readable XLSX"),
    ],
)
def test_faults_name_their_cause(read, content, words):
    with pytest.raises(gm.InputError, match=f"links.csv.*{words}"):
        read(content)


@pytest.mark.parametrize(
    ("content", "ends"),
    [
        ("A B\nB C\n", ["AB", "BC"]),
        ("A,B,0.9\nC,D,0.8\n", ["AB", "CD"]),
        ("A,B\n1,2\n", ["12"]),
        ("C A\nA B\n", ["CA", "AB"]),
        ("Bus1,Bus2\nBus2,Bus3\n", ["Bus1Bus2", "Bus2Bus3"]),
        ("source,target\nsource,a\n", ["sourcea"]),
        ("A,B,reliability\nA,B,0.9\n", ["AB"]),
        ("1 2 0,9\n2 3 0,8\n", ["12", "23"]),
        ("# source target\n1 2\n# later\n2 3\n", ["12", "23"]),
        ("% a comment\n1 2 {}\n#2 9\n2 3 {}\n", ["12", "23"]),
        ("from,to\n#,NA\n#1,#\n", ["#NA", "#1#"]),
    ],
)
def test_what_is_a_header_a_comment_or_a_link(read, content, ends):
    assert [link.start + link.end for link in read(content, "links.txt").links] == ends


@pytest.mark.parametrize("content", ["Von,Nach\n1,2\n2,3\n", "Von,Nach,Wert\n1,2,0.9\n2,3,0.8\n"])
def test_unknown_headings_are_asked_about_not_read_as_a_link(read, content):
    with pytest.raises(ColumnsError, match="--column") as caught:
        read(content)
    assert caught.value.rows[0][:2] == ["Von", "Nach"]
    assert len(read(content, columns={"from": "von", "to": "Nach"}).links) == 2


def test_named_columns_win(read):
    content = "from,to,reliability,Wert\na,b,0.5,90\n"
    assert read(content, columns={"percent": "Wert"}).links[0].r == 0.9
    assert read(content, columns={"reliability": ""}).links[0].chance is None
    assert read("x,0.9,a,b\n", columns={"from": "3", "to": "4", "reliability": "2"}).links[0].r == 0.9


def test_reversed_links_are_pointed_out_and_must_agree_to_be_merged(read):
    content = "from,to,r\na,b,0.9\nb,a,0.8\n"
    assert "--merge-reversed" in " ".join(read(content).summary())
    with pytest.raises(gm.InputError, match="different reliabilities"):
        read(content, merge_reversed=True)


def test_a_workbook_with_a_cover_sheet_and_percent_cells(read):
    ends = [(1, 2.0), (2, 3), (3, 4), (4, 1), (1, 3)]
    rows = [["Pipes"], ["From", "To", "Reliability %"], *([*e, r] for e, r in zip(ends, MIXED.values(), strict=True))]
    data = workbook([["Cover", "page"]], rows, [["from", "to"], ["x", "y"]], percent=True)
    assert gm.evaluate(read(data, "book.XLSX")).reliability == pytest.approx(MIXED_R)
    assert len(read(data, "book.xlsx", sheet="Sheet3").links) == 1


def test_values_from_a_second_table_report_what_did_not_match(tmp_path):
    (tmp_path / "v.csv").write_text("Pipe;Reliability\nd1;0,5\nD2;0,6\n")
    network = gm.load_values(gm.load("series:2"), tmp_path / "v.csv")
    assert [link.r for link in network.links] == [0.5, 0.95]
    assert "No link matches 1 id in the table: 'D2'." in network.notes
    assert "'d2'" in network.notes[-1]
    with pytest.raises(gm.InputError, match="belong together"):
        gm.load_values(network, tmp_path / "v.csv", nodes=True)
    (tmp_path / "n.txt").write_text("v2 0.25\n")
    assert gm.load_values(network, tmp_path / "n.txt", nodes=True).nodes[1].chance.r == 0.25


def test_a_rate_per_kilometre_does_not_make_pumps_perfect(read, tmp_path):
    network = read("id,from,to,length_km\npipe,a,b,2\npump,b,c,\n")
    rated = network.with_rate(1, 4380, per_km=True)
    assert [link.r for link in rated.links] == [0.5, 0.99]
    assert "'pump'" in rated.notes[-1]
    (tmp_path / "v.csv").write_text("id,failures per km,mttr\npipe,1,4380\n")
    assert gm.load_values(network, tmp_path / "v.csv").links[0].r == 0.5


def test_names_that_look_alike_are_merged_or_pointed_out(read):
    network = read("from,to\nOld mill,a\nOld\xa0mill,b\nb,OLD MILL.\n")
    assert [node.id for node in network.nodes] == ["Old mill", "a", "b", "OLD MILL."]
    assert "'Old mill', 'OLD MILL.'" in network.notes[-1]


def test_one_stray_byte_does_not_garble_the_other_names(read):
    network = read("from,to,note\nSüd,Café,\nSüd,Åby,".encode() + b"\xff\n")
    assert [node.id for node in network.nodes] == ["Süd", "Café", "Åby"]
    assert "not valid UTF-8" in network.notes[1]
