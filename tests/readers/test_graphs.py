"""Graph files, models and maps from other tools."""

import gzip
import io
import json
import math
import zipfile

import networkx as nx
import pytest
from pytest import approx

import geomodel as gm
from tests.support import FIXTURES, ends_of, real_network, told
from tests.test_cli import answer

DEGREE = 2 * math.pi * 6_371_008.8 / 360
WRITERS = {
    "g.gml": lambda graph: "\n".join(nx.generate_gml(graph)),
    "g.graphml": lambda graph: "\n".join(nx.generate_graphml(graph)),
    "g.gexf": lambda graph: "\n".join(nx.generate_gexf(graph)),
    "g.json": lambda graph: json.dumps(nx.node_link_data(graph)),
    "g.cyjs": lambda graph: json.dumps(nx.cytoscape_data(graph)),
}


@pytest.mark.parametrize("name", [*WRITERS, "networkx"])
def test_keys_no_values_and_places(read, name):
    graph = nx.MultiGraph()
    graph.add_node("Quito", lon=10.0, lat=0.0, reliability=math.nan, country="EC")
    graph.add_node("Kisumu", lon=12.0, lat=0.0, reliability=0.5)
    graph.add_edge("Quito", "Kisumu", key="north", reliability=0.9, cost=math.nan)
    graph.add_edge("Quito", "Kisumu", key="south", reliability=math.nan, owner="x")
    network = read(WRITERS[name](graph), name) if name in WRITERS else gm.load(graph)
    assert [(k.id, k.chance, k.length) for k in network.links] == [
        ("north", gm.Chance.of_r(0.9), approx(2 * DEGREE)), ("south", None, approx(2 * DEGREE))
    ]  # fmt: skip
    assert gm.evaluate(network, ["Quito", "Kisumu"]).reliability == approx(0.999 * 0.5)
    for words in ("Not used: 'owner'", "Not used of the nodes: 'country'", "longitude and latitude", "NaN"):
        assert words in told(network)


def test_keys_that_only_count_are_no_ids():
    assert [link.id for link in gm.load(nx.MultiGraph(["ab", "ab"])).links] == ["d1", "d2"]


def test_labels_serve_wherever_ids_do():
    labels = {"0": "Tank, north", "1": "Mill", "2": "Mill", "3": "0"}
    nodes = [gm.Node(id, label=label) for id, label in labels.items()]
    network = gm.Network(nodes, [gm.Link("a", "0", "1", 0.5), gm.Link("b", "1", "2", 0.5), gm.Link("c", "2", "3", 0.5)])
    assert gm.Study(network, "Tank, north,label:0").connect == ("0", "3")
    sourced = network.with_sources(["Tank, north"]).with_values(nodes={"label:0": 0.5})
    assert gm.supply_probability(sourced, "label:0").reliability == approx(0.5**4)
    assert "The label of one node is the id of another: '0'" in told(network)
    with pytest.raises(gm.InputError, match=r"2 nodes have the label 'Mill'.*'1', '2'"):
        network.node_index("Mill")
    with pytest.raises(gm.InputError, match="Did you mean 'Mill'"):
        network.node_index("mill")


def test_yed(read):
    def node(id, text, y):
        shape = f'<y:Geometry x="0" y="{y}" width="30" height="10"/><y:NodeLabel>{text}<y:LabelModel/></y:NodeLabel>'
        return f'<node id="{id}"><data key="d6"><y:ShapeNode>{shape}</y:ShapeNode></data></node>'

    content = f"""<graphml xmlns:y="http://www.yworks.com/xml/graphml">
    <key id="d6" for="node" yfiles.type="nodegraphics"/>
    <graph><node id="n0" yfiles.foldertype="group"><graph>{node("n0::n0", "Lake", 0)}</graph></node>
    {node("n1", "Mill", 100)}<edge source="n0::n0" target="n1"/></graph></graphml>"""
    assert [(n.label, n.position) for n in read(content, "y.graphml").nodes] == [
        ("Lake", (15, -5)),
        ("Mill", (15, -105)),
    ]


@pytest.mark.parametrize(
    ("ids", "ends", "expected"),
    [([1, 2, 3], [0, 2], "13"), ([1, 2, 3], [1, 2], "12"), (["a", "b"], [{"id": "b"}, {"id": "a"}], "ba")],
)
def test_d3_names_nodes_by_id_place_or_object(read, ids, ends, expected):
    document = {"nodes": [{"id": id} for id in ids], "links": [{"source": ends[0], "target": ends[1]}]}
    assert ends_of(read(json.dumps(document), "g.json")) == [expected]


CASE = (FIXTURES / "misread" / "later-assignment.m").read_text().rpartition("mpc.branch(")[0]


@pytest.mark.parametrize(
    ("statements", "closed", "ends"),
    [
        ("mpc.branch([1 3], BR_STATUS) = 0;", "13", "12 23 13"),
        ("mpc.branch(:, 11) = 0; mpc.branch(2:end, 11) = [1; 1];", "1", "12 23 13"),
        ("mpc.branch(2, :) = [];", "", "12 13"),
        ("mpc.branch(end+1, :) = [3 1 0 0 0 0 0 0 0 0 0 0 0];", "4", "12 23 13 31"),
        ("mpc.branch = [mpc.branch; 2 1 0 0 0 0 0 0 0 0 1 0 0];", "", "12 23 13 21"),
        ("mpc.bus(3, BUS_TYPE) = 4;", "", "12"),
        ("mpc.name = 'a; 5% [b'; mpc.branch(1, ...\n 2) = 3;", "", "13 23 13"),
        ("mpc.branch(:, [BR_R BR_X]) = mpc.branch(:, [BR_R BR_X]) / 2; mpc.gencost(1, 1) = 2;", "", "12 23 13"),
    ],
)
def test_later_statements_are_applied(read, statements, closed, ends):
    network = read(CASE + statements, "c.m")
    assert ("".join(k.id for k in network.links if k.closed), ends_of(network)) == (closed, ends.split())
    assert "not applied" not in told(network)


@pytest.mark.parametrize(
    "statement",
    ["mpc.branch(k, 11) = 0;", "if x, mpc.branch(1, 11) = 0; end", "mpc = toggle(mpc);", "mpc.gen(find(a), :) = [];"],
)
def test_a_statement_that_cannot_be_followed_is_named(read, statement):
    network = read(CASE + statement, "c.m")
    assert network == read(CASE, "c.m")
    assert f"line {CASE.count(chr(10)) + 1} may change the network" in told(network)


def model(*sections):
    pipes = "".join(f"{id} S A 0 1 1 0 {'CV' * (id == '11c')}\n" for id in ("9", "10a", "11c", "100", "P"))
    return "\n".join(["[RESERVOIRS]\nS\n[JUNCTIONS]\nA 0 5\n[PIPES]", pipes, *sections])


@pytest.mark.parametrize(
    ("rows", "closed"),
    [("9 12x CLOSED", "9 10a"), ("100 P CLOSED", "9 10a 100 P"), ("P CLOSED\nP 1.5\n0 1 CLOSED", "P")],
)
def test_status_ranges(read, rows, closed):
    network = read(model("[STATUS]", rows), "m.inp")
    assert [link.id for link in network.links if link.closed] == closed.split()
    assert "1 one-way check valve" in told(network)
    assert network.links[0].length == 0


@pytest.mark.parametrize(
    ("sections", "inflow"),
    [
        ("", False),
        ("[DEMANDS]\nA 3\nA -4", True),
        ("[DEMANDS]\nA 3\nA -4 2\n[PATTERNS]\n2 0 1", False),
        ("[PATTERNS]\n1 -1", True),
    ],
)
def test_inflows_are_offered_as_sources(read, sections, inflow):
    assert ("--inflow-sources" in told(read(model(sections), "m.inp"))) == inflow
    assert read(model(sections), "m.inp", inflow_sources=True).nodes[1].source == inflow


def geojson(*features, **more):
    def feature(coordinates, properties):
        depth = str(coordinates).count("[", 0, 3)
        kind = ["Point", "LineString", "MultiLineString"][depth - 1]
        return {"type": "Feature", "properties": properties, "geometry": {"type": kind, "coordinates": coordinates}}

    return json.dumps({"type": "FeatureCollection", "features": [feature(*each) for each in features], **more})


def test_lines_are_joined_at_their_ends_within_the_tolerance(read):
    content = geojson(
        ([[0, 0], [0, 1], [1e-7, 2]], {"pipe_id": "P1"}),
        ([[[0, 2], [0, 2.5]], [[0, 3], [0, 2.5]]], {"pipe_id": "P2"}),
        ([[0, 3 + 1 / DEGREE], [0, 1]], {"pipe_id": "P3"}),
        ([0, 0], {"name": "Lake", "source": True}),
    )
    network = read(content, "m.geojson")
    assert [(k.id, k.start, k.end) for k in network.links] == [
        ("P1", "Lake", "v1"),
        ("P2", "v1", "v2"),
        ("P3", "v3", "v4"),
    ]
    assert [k.length for k in network.links] == approx([2 * DEGREE, DEGREE, 2 * DEGREE + 1], abs=0.01)
    assert (network.nodes[0].source, network.links[0].bends) == (True, ((0, 1),))
    assert "within 0.1 m. At 2 places a line ends on a bend" in told(network)  # P3 also runs over v2
    assert len(read(content, "m.json", tolerance=2).parts()) == 1


def test_a_map_gives_no_false_lengths(read):
    line = [[0, 0], [30, 40]]
    crs = {"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::27700"}}
    assert read(geojson((line, None), crs=crs), "m.geojson").links[0].length is None
    assert read(geojson(([[500_000, 0], [500_030, 40]], {})), "m.geojson").links[0].length is None
    stated = read(geojson(([[0, 0], [0, 1]], {"from": 1.0, "to": 2, "length": 111})), "m.geojson")
    assert (ends_of(stated), stated.links[0].length) == (["12"], 111)
    assert "0.001 times those on the map" in told(stated)


def test_a_table_with_longitudes_and_latitudes(read):
    assert read("from,to,from_lon,from_lat,to_lon,to_lat\na,b,5,59,5,60\n").links[0].length == approx(DEGREE)
    assert read('from,to,wkt\na,b,"LINESTRING(5 59,5 60)"\n').links[0].length is None


def test_a_rate_per_kilometre_and_a_count_of_spares_on_geant():
    path = real_network("gml/Geant2012.gml")
    network = gm.load(path)
    assert network.links[0].length == approx(173_000, rel=0.01)  # Amsterdam to Brussels
    by_hand = network.with_values(links={k.id: 1 / (1 + k.length * 1e-6) for k in network.links if k.length})
    rated = answer("evaluate", path, "--rate-per-km", 0.876, "--mttr", 10, "--connect", "NL,BE")
    assert rated["unreliability"] == approx(gm.evaluate(by_hand, ["0", "1"]).unreliability)
    found = answer("optimize", path, "--budget", "spares=3", "--seconds", 2)
    assert (found["used"], len(found["design"])) == ({"spares": 3}, len(network.links))


def zipped(member):
    with zipfile.ZipFile(data := io.BytesIO(), "w") as archive:
        archive.writestr(member, "x")
    return data.getvalue()


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"SQLite format 3\0", "GeoPackage.*ogr2ogr"),
        (b"\0\0\x27\x0a" + bytes(96), "shapefile"),
        (b"\xd0\xcf\x11\xe0", "XLS"),
        (zipped("xl/workbook.bin"), "XLSB"),
        (zipped("doc.kml"), "KML"),
        (zipped("town.inp"), "Unpack"),
        (gzip.compress(b"a b", mtime=0), "Unpack"),
        ('// roads\nstrict digraph "a b" {\n a -> b\n}', "Graphviz"),
        ('<?xml version="1.0"?>\n<!-- x -->\n<network xmlns="http://sndlib.zib.de/network">', "SNDlib"),
        ("% a comment\n*Network x\n*Vertices 2\n", "Pajek"),
        ("c a comment\np edge 2 1\ne 1 2\n", "DIMACS"),
        ('<?xml version="1.0"?><graph xmlns="http://www.cs.rpi.edu/XGMML">', "Cytoscape"),
        ('{"nodes": [{"name": "a"}], "links": [{"start_node_name": "a"}]}', "WNTR.*write_inpfile"),
        ('{"_module": "pandapower.auxiliary", "_object": {}}', "pandapower"),
        ("\n<!-- saved from url -->\n<HTML>", "web page"),
        ("[TITLE]\n[JUNCTIONS]\na 1\n[CONDUITS]\n", "SWMM"),
    ],
    ids=lambda value: value if len(value) < 20 and isinstance(value, str) else "",
)
def test_a_format_that_is_not_read_is_named_whatever_its_ending(read, content, words):
    with pytest.raises(gm.InputError, match=words):
        read(content, "network.txt")
