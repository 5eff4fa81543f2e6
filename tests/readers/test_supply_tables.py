"""Demands in the files of networks, and tables of demands, valves and groups."""

import json

import networkx as nx
import openpyxl
import pytest
from pytest import approx

import geomodel as gm
from tests.support import FIXTURES, real_network, told

TOWN = gm.load(FIXTURES / "town.inp")
PIPES = "[RESERVOIRS]\nr 9\n[PIPES]\n1 r a\n2 a b\n3 b c\n"
CASE = "mpc.bus = [1 3 5; 2 1 -4; 3 1 2.5; 4 4 9];\nmpc.branch = [1 2; 2 3];\n"


def demands(network):
    return {node.id: node.demand for node in network.nodes if node.demand}


@pytest.fixture
def table(tmp_path):
    def table(load, text, network=TOWN, **options):
        (tmp_path / "t.csv").write_text(text, encoding="utf-8")
        return load(network, tmp_path / "t.csv", **options)

    return table


@pytest.mark.parametrize(
    ("sections", "expected"),
    [
        ("", {"a": 10, "b": 4}),
        ("[PATTERNS]\n1 1 2\n1 6\np 0.5", {"a": 30, "b": 2}),
        ("[PATTERNS]\n1 3\np 0.5\nq 2\n[OPTIONS]\nPattern q", {"a": 20, "b": 2}),
        ("[OPTIONS]\nDemand Multiplier 1.5\nDemand Model PDA", {"a": 15, "b": 6}),
        ("[DEMANDS]\nMULTIPLY 2", {"a": 20, "b": 8}),
        ("[DEMANDS]\na 1\na 3 p\nc 5\n[PATTERNS]\np 2", {"a": 7, "b": 8, "c": 5}),
        ("[DEMANDS]\na 1\na -3", {"b": 4}),
    ],
)
def test_epanet_demands(sections, expected, read):
    assert demands(read(f"[JUNCTIONS]\na 0 10\nb 0 4 p\nc 0 -2\n{PIPES}{sections}", "n.inp")) == expected


def test_epanet_says_what_it_made_of_the_demands(read):
    net3 = gm.load(real_network("epanet/Net3.inp"))
    assert sum(demands(net3).values()) == approx(10947.67, abs=0.005)
    assert "10,947.67 GPM in all, at 59 nodes" in told(net3)
    odd = told(read(f"[JUNCTIONS]\na 0 1,5\nb 0 4\nc\n{PIPES}[DEMANDS]\nz 1", "n.inp"))
    assert "no number at '1,5'" in odd
    assert "do not exist: 'z'" in odd
    assert {node.demand for node in TOWN.nodes} == {None}


def test_matpower_demands(read):
    assert demands(case := read(CASE, "c.m")) == {"1": 5, "3": 2.5}
    assert "7.5 MW in all" in told(case)
    scaled = told(read(CASE + "mpc.bus(:, [PD, QD]) = mpc.bus(:, [PD, QD]) / 1e3;", "c.m"))
    assert "7.5 in all" in scaled
    assert "assigned to it on line 3" in scaled


@pytest.mark.parametrize("name", ["demand", "Customers", "load_mw", "base_demand", "Number of customers"])
def test_demands_from_attributes(name):
    graph = nx.path_graph("abcd")
    nx.set_node_attributes(graph, {"a": -7, "b": 3, "c": 4.5}, name)
    assert demands(network := gm.load(graph)) == {"b": 3, "c": 4.5}
    assert f"the attribute '{name}': 7.5 in all" in told(network)
    assert "Not used" not in told(network)
    assert [node.id for node in gm.load(graph, inflow_sources=True).nodes if node.source] == ["a"]


def test_an_attribute_of_words_gives_no_demands():
    graph = nx.path_graph("ab")
    nx.set_node_attributes(graph, {"a": 3, "b": "high"}, "load")
    assert demands(network := gm.load(graph)) == {}
    assert "No demands were read: the attribute 'load' holds 'high'" in told(network)


def test_demands_from_geojson_points(read):
    shapes = [("LineString", [[8, 50], [8.1, 50]], {}), ("Point", [8.1, 50], {"id": "b", "customers": 12})]
    features = [{"geometry": {"type": kind, "coordinates": at}, "properties": facts} for kind, at, facts in shapes]
    assert demands(read(json.dumps({"type": "FeatureCollection", "features": features}), "n.geojson")) == {"b": 12}


def test_graphml_keeps_demands(tmp_path):
    gm.save(network := TOWN.with_demands({"Farm": 0.1 + 0.2}), tmp_path / "n.graphml")
    assert gm.load(tmp_path / "n.graphml").nodes == network.nodes


@pytest.mark.parametrize(
    "text",
    [
        "id,demand\nMill,1200.5\nFarm,3",
        "Meters, 2024\n\nJunction;Street;Customers\nMill;High;1.200,5\nFarm;Low;3\nTotal;;1.203,5",
        ",Demand (L/s),node\n0,1200.5,Mill\n1,3,Farm",
        "id,demand\n,L/s\nMill,1200.5\nFarm,3",
        "name,load,demand\nMill,1,1200.5\nFarm,1,3",
        "Mill\t1200.5\nFarm\t3",
    ],
)
def test_tables_of_demands(text, table):
    network = table(gm.load_demands, text, TOWN.with_demands({"School": 9}))
    assert demands(network) == {"Mill": 1200.5, "Farm": 3}
    assert "no demand, for 2 nodes: 'Market', 'School'" in told(network)


def test_a_node_called_total_keeps_its_demand(table):
    network = gm.load(nx.path_graph(["a", "Total"]))
    assert demands(table(gm.load_demands, "id,demand\na,1\nTotal,2\nSum,3", network)) == {"a": 1, "Total": 2}


def test_valves_as_wntr_writes_them_and_in_a_workbook(table, tmp_path):
    valves = (("P1", "Mill"), ("P1", "Market"))
    assert table(gm.load_valves, ",link,node\n0,P1,Mill\n1,P1,Market\n2,P1,Mill").valves == valves
    book = openpyxl.Workbook()
    book.active.append(["Read me"])
    sheet = book.create_sheet()
    for row in (["Valve", "Junction ID", "Pipe ID"], ["x", "Mill", "P1"], ["y", "Market", "P1"]):
        sheet.append(row)
    book.save(tmp_path / "v.xlsx")
    assert gm.load_valves(TOWN, tmp_path / "v.xlsx").valves == valves


@pytest.mark.parametrize(
    "text",
    [
        "group,link,node,reliability\ng,P1,,0.8\ng,P2,Farm,80%",
        "Node;Pipe;Group;Unreliability\n;P1;g;\nFarm;;g;0,2\n;P2;g;",
        "group,link,node,failure rate (per year),repair time (h)\ng,,,2,1095\ng,P1\ng,P2,Farm",
    ],
)
def test_tables_of_groups(text, table):
    (group,) = table(gm.load_groups, text).groups
    assert (group.id, group.links, group.nodes, group.chance.q) == ("g", ("P1", "P2"), ("Farm",), approx(0.2))


@pytest.mark.parametrize(
    ("load", "text", "words"),
    [
        (gm.load_demands, "id,demand\nMill,1\nfarm,2", "line 3: there is no node 'farm'. Did you mean 'Farm'"),
        (gm.load_demands, "id,demand\nMill,-1", "line 2: node 'Mill' cannot have the demand '-1'"),
        (gm.load_demands, "id,demand\nMill,1e999", "line 2: node 'Mill' cannot have"),
        (gm.load_demands, "id,demand\nMill,0\nFarm,0", "line 3: .* add up to 0"),
        (gm.load_demands, "id,demand\nMill,1\nMill,2", "line 3: node 'Mill' has two rows"),
        (gm.load_demands, "id,demand\nMill,1\nFarm,", "line 3: the column 'demand' is empty"),
        (gm.load_demands, 'id,demand\nMill,"1,500"', "line 2: .* decimal or a thousands comma"),
        (gm.load_demands, "id,demand,Demand\nMill,1,2", "two columns are called"),
        (gm.load_demands, "id,reliability\nMill,0.9", "Head the columns id and demand"),
        (gm.load_valves, "link,node\nP1,Mill\nP1,Farm", "line 3: .*not an end of it. Its ends are 'Mill' and 'Market'"),
        (gm.load_valves, "link,node\nP9,Mill", "line 2: there is no link 'P9'"),
        (gm.load_valves, "link,node\nP1,Mill\nP2,", "line 3: the column 'node' is empty"),
        (gm.load_valves, "link,node\n", "no rows"),
        (gm.load_valves, "", "empty"),
        (gm.load_groups, "group,link,reliability\ng,P1,0.9\ng,P2,0.8", "line 3: .* another value here than on line 2"),
        (gm.load_groups, "group,link,q\ng,P1,1e-20\ng,P2,2e-20", "line 3: .* another value"),
        (gm.load_groups, "group,link,reliability\ng,P1,0.9\nh,P2,", "line 3: the group 'h' has no value"),
        (gm.load_groups, "group,link,reliability\ng,,0.9", "line 2: the group 'g' is empty"),
        (gm.load_groups, "group,node,reliability\ng,P1,0.9", "line 2: there is no node 'P1'"),
        (gm.load_groups, "group,link\ng,P1", "their values were not found"),
        (gm.load_groups, "group,link,breaks per km per year,mttr\ng,P1,1,2", "no length"),
    ],
)
def test_faults_in_tables(load, text, words, table):
    with pytest.raises(gm.InputError, match=f"t.csv.*{words}"):
        table(load, text)


def test_links_keep_their_type_material_and_diameter(read):
    town = gm.load(gm.share_link(gm.Study(gm.load(FIXTURES / "town.inp"))))
    assert dict(town.links[0].traits) == {"type": "pipe", "diameter (mm)": "200"}
    assert dict(town.links[town.link_index("U1")].traits) == {"type": "pump"}
    table = read("from,to,Material,pipe_diameter,typeface\na,b,PVC,150,x\nb,c,,200,y\n")
    assert [dict(k.traits) for k in table.links] == [
        {"Material": "PVC", "pipe_diameter": "150"},
        {"pipe_diameter": "200"},
    ]
