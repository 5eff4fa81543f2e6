"""Tables and workbooks as they come."""

import datetime
import io
import re
import zipfile

import networkx as nx
import numpy as np
import openpyxl
import pytest
from pytest import approx

import geomodel as gm
from tests.support import ends_of, told

BODY = "a,b,2,0.9\nb,c,3,0.8\n"
PLAIN = "from,to,length (km),reliability\n" + BODY


@pytest.mark.parametrize(
    "content",
    [
        "from,to,length,reliability\n,,[km],[-]\n" + BODY,
        "from,to,length,reliability\nid,id,km,%\na,b,2,90\nb,c,3,80\n",
        "from,to,length,reliability\nUnits,,km,\n" + BODY,
        PLAIN + "Total,,5,\n",
        PLAIN + "TOTAL,2,5,0.85\n",
        PLAIN + ",Sum,5,\n",
        PLAIN + ",,5,\n",
        PLAIN + "(2 rows)\n",
        PLAIN + "Source: the annual report\n",
        PLAIN.replace("\nb,c", "\nSubtotal north,,2,\nb,c"),
        "#," + PLAIN,
        "#" + PLAIN,
        "#,from,to,length (km),reliability,note\n1,a,b,2,0.9,\n2,b,c,3,0.8,\n",
        "% from to length_km reliability\n" + BODY.replace(",", " "),
        "# from to length_km reliability\n1 a b 2 0.9\n2 b c 3 0.8\n",
        "| from | to | length (km) | reliability |\n|---|---|--:|--:|\n| a | b | 2 | 0.9 |\n| b | c | 3 | 0.8 |\n",
        "from to length_km reliability\n---- -- ---- ---\n" + BODY.replace(",", " ") + "2 rows selected.\n",
        "from,to,length,reliability\na,b,2 km,90 %\nb,c,3000 m,0.8\n",
    ],
)
def test_rows_that_are_no_links(read, content):
    assert read(content) == read(PLAIN)


@pytest.mark.parametrize(
    ("content", "ends"),
    [
        ("from,to,r\nTotal,a,0.9\na,b,0.9\n", ["Totala", "ab"]),
        ("from,to,note\nS,T,-\n1,2,x\n", ["ST", "12"]),
        ("from,to\n1,2.0\n2,3.0\n", ["12", "23"]),
        ("from,to\n1.0,1.1\n1.10,1\n", ["1.01.1", "1.101"]),
        ("3 2\n0 1\n1 2\n", ["01", "12"]),
        ("3 2\n1 2 0.9\n2 3 0.9\n", ["12", "23"]),
        ("%%MatrixMarket matrix coordinate pattern symmetric\n3 3 2\n2 1\n3 2\n", ["21", "32"]),
        ("9 2\n1 2\n2 3\n", ["92", "12", "23"]),
        ("0 1\n1 0\n", ["01", "10"]),
        ("1 2 0.5\n2 3 0.5\n3 1 0.5\n", ["12", "23", "31"]),
        ("1 2 1\n2 1 1\n1 1 1\n", ["12", "21", "11"]),
    ],
)
def test_links_and_what_only_looks_like_one(read, content, ends):
    assert ends_of(read(content)) == ends


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("from,to,r\na,b,0.9\nb\n", "line 3.*'to' is empty"),
        ("id,from,to,r\n1,a,b,0.9\n2,,,0.9\n", "line 3.*'from' is empty"),
        ("from,to\na,#REF!\n", "line 2.*#REF!"),
        ("a b\n#N/A c\nb c\n", "line 2.*#N/A"),
        (",a,b,c\na,0,0.9,0.8\nb,0.5,0,0\nc,0.8,0,0\n", "another value than the way back"),
    ],
)
def test_a_broken_row_is_not_skipped(read, content, words):
    with pytest.raises(gm.InputError, match=words):
        read(content)


def test_columns_by_number_keep_the_units_of_unknown_headings(read):
    content = "Netz Süd\nNr;Von;Nach;Länge [km]\n1;a;b;2\n2;b;c;3\n"
    network = read(content, columns={"from": "2", "to": "3", "length": "4"})
    assert [(k.start, k.length) for k in network.links] == [("a", 2000), ("b", 3000)]
    assert len(read("7;a;b;2\n8;b;c;3\n", columns={"from": "2", "to": "3"}).links) == 2


def test_a_table_that_falls_apart_is_suspected(read):
    content = "A,B,up,down\n1,7,p,q\n2,8,q,r\n3,9,r,s\n"
    assert "--column from=3 --column to=4" in told(read(content))
    assert "misread" not in told(read(content, columns={"from": "3", "to": "4"}))


def test_a_column_of_ones_is_weights(read):
    assert read("a b 1\nb c 1\n").links[0].chance is None


@pytest.mark.parametrize("delimiter", [" ", ",", "\t"])
def test_the_edge_list_of_networkx(read, delimiter):
    graph = nx.grid_2d_graph(2, 2)
    for i, (_, _, facts) in enumerate(graph.edges(data=True)):
        facts.update(name="a, 'b': {c", reliability=np.float64(0.5 + i / 10), via=[(1, 2)])
    network = read("\n".join(nx.generate_edgelist(graph, delimiter)), "g.edgelist")
    assert network.links == gm.load(graph).links
    assert "Not used: 'name', 'via'" in told(network)


@pytest.mark.parametrize("size", [3, 6])
@pytest.mark.parametrize("weight", [1, 0.9, 7])
@pytest.mark.parametrize("form", ["bare", "labelled", "numbered", "header", "no corner", "upper", "savetxt"])
def test_adjacency_matrices(read, form, weight, size):
    graph = nx.wheel_graph(size)
    values = weight * nx.to_numpy_array(graph)
    names = list("012345" if form == "numbered" else "ABCDEF")[:size]
    rows = [[f"{v:g}" if form != "upper" or j > i else "" for j, v in enumerate(row)] for i, row in enumerate(values)]
    if form in ("labelled", "numbered", "no corner", "upper"):
        rows = [
            ["node" * (form == "upper")][: form != "no corner"] + names,
            *([n, *r] for n, r in zip(names, rows, strict=True)),
        ]
    text = "\n".join(map(",".join, [names] * (form == "header") + rows))
    if form == "savetxt":
        np.savetxt(file := io.StringIO(), values)
        text = file.getvalue()
    network = read(text)
    assert [(network.node_index(k.start), network.node_index(k.end)) for k in network.links] == sorted(graph.edges)
    assert {link.r for link in network.links} == {0.9 if weight == 0.9 else 0.99}


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (",A,B,C\nA,0,1,1\nB,1,0,1\nC,1,1,0\nD,1,0,1\n", "the row 'D' has no column"),
        (",A,B,C\n,km,km,km\nA,0,1,1\nB,1,0,1\nC,1,1,0\n", "a row has no name"),
        (",A,B,C\nA,0,1,1\nB,1,0,1\nB,1,1,0\n", "the row 'B' comes twice"),
        (",A,B,C,D\nA,0,1,1,1\nC,1,1,0,1\nD,1,0,1,0\n", "the column 'B' has no row"),
    ],
)
def test_a_faulty_matrix_is_not_taken_for_links_from_a_to_b(read, text, words):
    with pytest.raises(gm.InputError, match=words):
        read(text)


def test_the_names_of_a_matrix_may_differ_in_case(read):
    assert ends_of(read(",a,b,c\nA,0,1,0\nB,1,0,1\nC,0,1,0\n")) == ends_of(read("from,to\nA,B\nB,C\n"))


def book(rows, prepare=lambda sheet: None, **formats):
    workbook = openpyxl.Workbook()
    for row in rows:
        workbook.active.append(row)
    for cell, format in formats.items():
        workbook.active[cell].number_format = format
    prepare(workbook.active)
    workbook.save(data := io.BytesIO())
    return data.getvalue()


@pytest.mark.parametrize(
    ("value", "format", "q"),
    [(0.5, "0.0\\%", 0.005), (0.5, '0.0" %"', 0.005), (0.5, "0.0_%", 0.5), (0.005, "[Red]0.0%;-0%", 0.005)],
)
def test_only_a_bare_percent_scales_a_cell(read, value, format, q):
    assert read(book([["from", "to", "unreliability"], ["a", "b", value]], C2=format), "b.xlsx").links[0].q == q


@pytest.mark.parametrize(
    ("value", "format"),
    [(1.5, "[h]:mm"), (1.5, "d hh:mm"), (datetime.timedelta(hours=36), "[hh]:mm:ss"), (1.5, '0.0 "days"'), (36, "0")],
)
def test_durations(read, value, format):
    data = book([["from", "to", "MTBF", "MTTR"], ["a", "b", 964, value]], D2=format)
    assert read(data, "b.xlsx").links[0].q == approx(0.036)


def test_a_stored_number_has_no_doubtful_point(read):
    data = book([["from", "to", "MTBF", "MTTR"], ["a", "b", 9.125, "0,875"], ["a", "b", 999, datetime.time(1)]])
    assert [link.q for link in read(data, "b.xlsx").links] == approx([0.0875, 0.001])


def test_merged_headings_and_hidden_rows(read):
    def prepare(sheet):
        for cells in ("A1:C1", "A2:A3", "B2:B3", "A4:A5"):
            sheet.merge_cells(cells)
        sheet.row_dimensions[5].hidden = True

    rows = [
        ["Pipes"],
        ["from", "to", "length"],
        [None, None, "km"],
        ["a", "b", 2],
        [None, "c", 3],
        ["Total", None, "=SUM(C4:C5)"],
    ]
    network = read(book(rows, prepare), "b.xlsx")
    assert [(k.start, k.end, k.length) for k in network.links] == [("a", "b", 2000), ("a", "c", 3000)]
    assert "1 hidden row" in told(network)


def test_formulas_count_only_with_their_results(read):
    data = book([["from", "to", "reliability", "note"], ["a", "b", "=1-0.25", "=1/0"]])
    with pytest.raises(gm.InputError, match=r"line 2.*'=1-0.25'.*never calculated"):
        read(data, "b.xlsx")
    with zipfile.ZipFile(io.BytesIO(data)) as source, zipfile.ZipFile(saved := io.BytesIO(), "w") as archive:
        for name in source.namelist():
            archive.writestr(name, re.sub(rb"(0.25</f>)<v ?(?:/|></v)>", rb"\1<v>0.75</v>", source.read(name)))
    assert read(saved.getvalue(), "b.xlsx").links[0].r == 0.75


def test_a_second_table_finds_labels_whole_numbers_and_units(read, tmp_path):
    network = read('graph [ node [ id 0 label "Mill" ] node [ id 1 ] edge [ source 0 target 1 id 7 ] ]', "g.gml")
    (path := tmp_path / "v.csv").write_text("node,availability,owner\n,%,\nMill,90,x\n1.0,80,y\nAverage,85,\n")
    valued = gm.load_values(network, path, nodes=True)
    assert [node.chance.r for node in valued.nodes] == [0.9, 0.8]
    assert "Not used: 'owner'." in valued.notes
    assert "No node matches" not in told(valued)
