"""networkx's default edge list: two nodes and a dictionary on each line. The dictionary is matched, never run."""

import re

from geomodel.errors import InputError
from geomodel.readers import attributed
from geomodel.readers.attributed import Item
from geomodel.readers.draft import Draft, finite

_NODE = r"\([^()]*\)|[^\s,;]+"
_ENDS = re.compile(rf"\s*({_NODE})[\s,;]+({_NODE})[\s,;]*")
_STRING = r"""'(?:[^'\\]|\\.)*+'|"(?:[^"\\]|\\.)*+\""""
_TOKEN = re.compile(rf"""{_STRING}|[(\[{{]|[)\]}}]|[,:]|[^'"()\[\]{{}},:]+""")


def looks_like(text: str) -> bool:
    first = re.search(r"^[^#%\n].*", text[:20_000], re.MULTILINE)
    return bool(first and re.fullmatch(r"[^{]{3,400}[\s,;]\{(?:['\"].*)?\}\s*", first[0]))


def read(text: str, draft: Draft) -> None:
    draft.kind = "networkx edge list"
    edges = []
    for line, content in enumerate(text.split("\n"), 1):
        if not content.strip() or content.lstrip().startswith(("#", "%")):
            continue
        names, brace, facts = content.rstrip().partition("{")
        delimited = next(
            (names.split(mark)[:2] for mark in "\t;," if names.count(mark) == 2 and "(" not in names), None
        )
        ends = delimited or ((found := _ENDS.fullmatch(names[:1000])) and found.groups())
        if not ends or (brace and not facts.endswith("}")):
            raise InputError(
                "the line is not two nodes and their attributes",
                "Names with blanks need another delimiter: write_edgelist(graph, path, delimiter=';').",
                line=line,
            )
        edges.append(Item(tuple(end.strip() for end in ends), _attributes(facts[:-1]), line))
    nodes = [Item((id,), {}) for id in dict.fromkeys(end for edge in edges for end in edge.keys)]
    attributed.read(nodes, edges, False, draft)


def _attributes(text: str) -> dict[str, object]:
    """Of the inside of a dictionary, as Python prints it. What is nested stays text."""
    pairs, depth = [[""]], 0
    for token in _TOKEN.findall(text):
        depth += (token in ("(", "[", "{")) - (token in (")", "]", "}"))
        if depth == 0 and token == ",":
            pairs.append([""])
        elif depth == 0 and token == ":":
            pairs[-1].append("")
        else:
            pairs[-1][-1] += token
    return {str(_value(pair[0])): _value(pair[1]) for pair in pairs if len(pair) == 2}


def _value(text: str) -> object:
    text = re.sub(r"^(?:np|numpy)\.\w+\((.*)\)$", r"\1", text.strip())
    if re.fullmatch(_STRING, text):
        return text[1:-1]
    return None if text == "None" else finite(text) if "." in text and finite(text) is not None else text
