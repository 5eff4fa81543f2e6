"""Formats that are not read: each is named, with a way to convert it."""

import io
import re
import zipfile
from contextlib import suppress
from pathlib import PurePath
from typing import Any

from geomodel.errors import InputError

_GIS = "Export its lines as GeoJSON, in QGIS or with: ogr2ogr -f GeoJSON -t_srs EPSG:4326 lines.geojson FILE."
_SHEET = "Save it as plain .xlsx or as CSV."
_TABLE = "Export its {} as a table with the columns from and to."
_NETWORKX = "Convert it with networkx: write_graphml({}, 'network.graphml')."
_FORMATS = {
    "SWMM": ("a SWMM model, not an EPANET one", _TABLE.format("conduits, pumps, orifices and weirs")),
    "shapefile": ("a shapefile", _GIS),
    "GeoPackage": ("a GeoPackage or another SQLite database", _GIS),
    "geodatabase": ("a file geodatabase", _GIS),
    "KML": ("a KML map", _GIS),
    "OSM": ("OpenStreetMap data", "Make a graph of it with OSMnx, and save that as GraphML."),
    "GIS GML": ("Geography Markup Language, not the graph format GML", _GIS),
    "TopoJSON": ("TopoJSON", _GIS),
    "Esri": ("Esri JSON, not GeoJSON", _GIS),
    "ODS": ("an OpenDocument file (ODS)", _SHEET),
    "XLS": ("an old or password-protected Excel file (XLS)", _SHEET),
    "XLSB": ("a binary Excel workbook (XLSB)", _SHEET),
    "Excel XML": ("an Excel 2003 XML workbook", _SHEET),
    "document": ("a PDF or Word document", "Copy its table into a spreadsheet, and save that as CSV."),
    "archive": ("a compressed archive", "Unpack it, and open the network's file."),
    "MAT": ("a binary MATLAB file", "Save the case as a .m file, with MATPOWER's savecase."),
    "Parquet": ("a Parquet table", "Save it as CSV."),
    "pickle": ("a Python pickle, which is never run", "Load it yourself, and save the graph as GraphML."),
    "NET": ("an EPANET project (.net)", "In EPANET, choose File, Export, Network, for an .inp file."),
    "DOT": ("a Graphviz DOT file", "Convert it with Graphviz: gv2gml FILE -o network.gml."),
    "Pajek": ("a Pajek file", _NETWORKX.format("read_pajek(FILE)")),
    "SNDlib": ("an SNDlib file", _TABLE.format("links")),
    "adjacency list": ("an adjacency list", _NETWORKX.format("read_adjlist(FILE)")),
    "LEDA": ("a LEDA graph", _NETWORKX.format("read_leda(FILE)")),
    "igraph": ("an LGL or UCINET DL graph", "Load it in igraph, and save it as GraphML."),
    "GDF": ("a GUESS graph (GDF)", "Open it in Gephi, and export it as GraphML."),
    "CAD": ("a CAD drawing (DXF)", _GIS),
    "XML": ("XML, but neither GraphML nor GEXF", _TABLE.format("links")),
    "DIMACS": ("a DIMACS graph", "Keep only its lines of edges, without their first letter."),
    "Cytoscape": ("a Cytoscape file (XGMML, SIF, CX or session)", "In Cytoscape, export the network as GraphML."),
    "PSS/E": ("a PSS/E case", "Convert it with MATPOWER: psse2mpc(FILE, 'case.m')."),
    "OpenDSS": ("an OpenDSS script", _TABLE.format("lines and transformers")),
    "WNTR": (
        "a WNTR model in JSON",
        "Convert it: wntr.network.write_inpfile(wntr.network.read_json(FILE), 'net.inp').",
    ),
    "pandapower": (
        "a pandapower network in JSON",
        "Export net.line and net.trafo as one CSV table, or load pandapower.topology.create_nxgraph(net) in Python.",
    ),
    "HTML": ("a saved web page (HTML), not the file that it shows", "Download the file itself, as with a Raw button."),
    "LFS": ("a Git LFS pointer, not the file itself", "Fetch the file with: git lfs pull."),
}
_MAGIC = {
    b"\xd0\xcf\x11\xe0": "XLS",
    b"SQLite format 3\0": "GeoPackage",
    b"\0\0\x27\x0a": "shapefile",
    b"%PDF-": "document",
    b"MATLAB 5.0": "MAT",
    b"MATLAB 7.3": "MAT",
    b"PAR1\x15": "Parquet",
    **dict.fromkeys([b"\x1f\x8b", b"7z\xbc\xaf", b"Rar!\x1a", b"\xfd7zXZ", b"BZh91AY"], "archive"),
    **dict.fromkeys([b"\x80\x04\x95", b"\x80\x05\x95"], "pickle"),
}
_MEMBERS = {
    r"xl/workbook\.bin": "XLSB",
    r"xl/.*": None,
    r"content\.xml": "ODS",
    r".*\.shp": "shapefile",
    r".*\.kml": "KML",
    r".*\.gdb/.*": "geodatabase",
    r".*\.xgmml": "Cytoscape",
    r"word/.*": "document",
    r".*": "archive",
}
_COMMENTS = r"(?:\s|//[^\n]*+|[#%][^\n]*+|/\*.*?\*/)*+"
_PROLOGUE = r"\s*+(?:<\?.*?\?>\s*+|<!--.*?-->\s*+)*+"
_OPENINGS = {
    _PROLOGUE + r"<(?:!doctype html|html|head|body|table|meta)\b": "HTML",
    _PROLOGUE + r"<kml\b": "KML",
    _PROLOGUE + r"<osm\b": "OSM",
    _PROLOGUE + r"<Workbook\b": "Excel XML",
    _PROLOGUE + r"<office:document\b": "ODS",
    _PROLOGUE + r"<\w*:?FeatureCollection\b": "GIS GML",
    _PROLOGUE + r"<network\b[^>]*sndlib|\s*\?SNDlib": "SNDlib",
    _PROLOGUE + r"<graph\b[^>]*xgmml": "Cytoscape",
    _COMMENTS + r'(?:strict\s+)?(?:di)?graph\s*(?:"[^"]*"|[\w.]+)?\s*\{': "DOT",
    r"#[^\n]*\n# GMT [^\n]*\n# ": "adjacency list",
    r"LEDA\.GRAPH": "LEDA",
    r"DL[\s,]+n\s*=": "igraph",
    r"nodedef>": "GDF",
    r"\s*0\nSECTION\n": "CAD",
    r"(?:\s|(?:!|//)[^\n]*+|clear\b)*+new +(?:object=)?(?:circuit|line|linecode)\.": "OpenDSS",
    _COMMENTS + r"\*(?:vertices|network)\b": "Pajek",
    r"(?:c\b[^\n]*+\n|\n)*+p +(?:edges?|col|sp|max|min) +\d+ +\d+": "DIMACS",
    r"version https://git-lfs": "LFS",
}
_ENDINGS = {
    ".sif": "Cytoscape",
    ".cx": "Cytoscape",
    ".cx2": "Cytoscape",
    ".lgl": "igraph",
    ".dss": "OpenDSS",
    ".dot": "DOT",
    ".gv": "DOT",
}


def refusal(format: str) -> InputError:
    what, remedy = _FORMATS[format]
    return InputError(f"this is {what}, and is not read" if "," not in what else f"this is {what}", remedy)


def refuse_binary(data: bytes, name: str) -> None:
    format = next((format for magic, format in _MAGIC.items() if data.startswith(magic)), None)
    if data.startswith(b"PK\x03\x04"):
        with suppress(zipfile.BadZipFile, ValueError, NotImplementedError):  # the reader of workbooks says so
            members = zipfile.ZipFile(io.BytesIO(data)).namelist()
            kinds = (kind for form, kind in _MEMBERS.items() if any(re.fullmatch(form, m, re.I) for m in members))
            format = next(kinds, None)
    elif b"\0" in data[:64] and PurePath(name).suffix.lower() == ".dbf":
        format = "shapefile"
    elif b"<EPANET2>" in data[:16]:
        format = "NET"
    if format:
        raise refusal(format)


def refuse_text(text: str, ending: str) -> None:
    head = text[:20_000]
    found = (format for opening, format in _OPENINGS.items() if re.match(opening, head, re.IGNORECASE | re.DOTALL))
    format = next(found, _ENDINGS.get(ending))
    if re.search(r"^(?:NODES|LINKS) \(\s*$", head, re.MULTILINE):
        format = "SNDlib"
    if ending == ".raw" and re.search("END OF .* DATA", text, re.IGNORECASE):
        format = "PSS/E"
    if format:
        raise refusal(format)


def refuse_markup(text: str) -> None:
    """For text that no reader has claimed, before it is taken for a table."""
    if re.match(r"\s*<[?!\w]", text) and re.search(r"(?:</[\w:.-]+|/)>\Z", text.rstrip()[-200:]):
        raise refusal("XML")


def refuse_json(document: Any) -> None:
    def first(key: str) -> Any:
        items = document.get(key)
        return items[0] if isinstance(items, list) and items and isinstance(items[0], dict) else {}

    if isinstance(document, list) and any(
        isinstance(a, dict) and a.keys() & {"metaData", "CXVersion"} for a in document
    ):
        raise refusal("Cytoscape")
    if not isinstance(document, dict):
        return
    for format, found in (
        ("pandapower", "pandapower" in str(document.get("_module")) or {"bus", "line", "trafo"} <= document.keys()),
        ("WNTR", "start_node_name" in first("links") and "source" not in first("links")),
        ("TopoJSON", document.get("type") == "Topology"),
        ("Esri", "attributes" in first("features") and "type" not in document),
    ):
        if found:
            raise refusal(format)
