"""Checks of the public interface's arguments against their annotations, so that a wrong type gets our own error.

They are as lenient as the functions behind them: any number does for a float, any iterable for a sequence or a tuple,
anything with `items` for a mapping, and a number for an id.
"""

import inspect
import os
from collections import abc
from collections.abc import Callable, Sequence
from decimal import Decimal
from functools import cache, partial, wraps
from numbers import Integral, Number
from types import NoneType, UnionType
from typing import Any, Literal, NamedTuple, TypeVar, Union, get_args, get_origin, get_type_hints

import numpy as np
from pydantic import BaseModel, ValidationError

from geomodel.errors import InputError, RingsliceError, quoted
from geomodel.probability import Chance

_Made = TypeVar("_Made")
_SEQUENCES = (tuple, abc.Sequence, abc.Iterable, abc.Collection)
_KEPT = (tuple, list)
_WORDS = {NoneType: "None", os.PathLike: "a path", abc.Callable: "a function"}
_SOURCES = {"Network": "gm.load", "Study": "gm.load_study", "Plan": "gm.plan", "Section": "gm.section"}


class _Wrong(Exception):
    """Its argument is the value, or the item within it, that does not fit."""


class _Rule(NamedTuple):
    """Values of the `plain` types need no look. For others `fit(value, doubts)` gives what to pass on, or raises
    `_Wrong`; it adds to `doubts` whatever serves only some functions."""

    words: str
    plain: frozenset[type]
    fit: Callable[[Any, list[Any]], Any]


def _number(whole: bool, value: Any, doubts: list[Any]) -> Any:
    try:
        number = int(value) if isinstance(value, Integral) else float(value)
    except (TypeError, ValueError, OverflowError):
        raise _Wrong(value) from None
    if isinstance(value, Decimal) and value != Decimal(repr(number)):  # it has digits that a float would lose
        doubts.append(value)
        return value
    if whole and number % 1:
        doubts.append(value)
    return int(number) if whole and number % 1 == 0 else number


def _text(value: Any, doubts: list[Any]) -> Any:
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if not isinstance(value, str):
        if not isinstance(value, Number | tuple):  # as the ids of a networkx graph may be
            raise _Wrong(value)
        doubts.append(value)
    return value


def _flag(value: Any, _: list[Any]) -> Any:
    if not isinstance(value, Number | np.bool_ | None):
        raise _Wrong(value)
    return bool(value)


def _instance(kinds: Any, value: Any, _: list[Any]) -> Any:
    if not isinstance(value, kinds):
        raise _Wrong(value)
    return value


def _fitted(rule: _Rule, value: Any, doubts: list[Any]) -> Any:
    return value if type(value) in rule.plain else rule.fit(value, doubts)


def _sequence(item: _Rule, value: Any, doubts: list[Any]) -> Any:
    if not isinstance(value, _KEPT):
        if isinstance(value, str) and str in item.plain:  # one id, or several with commas
            return value
        if isinstance(value, str | bytes) or not np.iterable(value):
            raise _Wrong(value)
        value = tuple(value)
    if item.plain.issuperset(map(type, value)):
        return value
    return (list if isinstance(value, list) else tuple)(_fitted(item, each, doubts) for each in value)


def _mapping(key: _Rule, item: _Rule, value: Any, doubts: list[Any]) -> Any:
    if isinstance(value, list | tuple) and not value:
        return {}
    if not callable(getattr(value, "items", None)):
        raise _Wrong(value)
    pairs = [(_fitted(key, name, doubts), _fitted(item, each, doubts)) for name, each in value.items()]
    if len(fitted := dict(pairs)) < len(pairs):
        raise InputError("a label is used more than once", "Give each one value.")
    return fitted


def _either(rules: list[_Rule], value: Any, doubts: list[Any]) -> Any:
    """By the first rule that fits beyond doubt, or else by the first that fits."""
    fits, culprit = [], value
    for rule in rules:
        own: list[Any] = []
        try:
            fits.append((rule.fit(value, own), own))
        except _Wrong as wrong:
            culprit = culprit if wrong.args[0] is value else wrong.args[0]
        else:
            if not own:
                return fits[-1][0]
    if not fits:
        raise _Wrong(culprit)
    doubts += fits[0][1]
    return fits[0][0]


_ANYTHING = _Rule("anything", frozenset(), lambda value, _: value)
_PATH = _Rule("a path", frozenset({str}), partial(_instance, str))
_SIMPLE: dict[Any, _Rule] = {
    float: _Rule("a number", frozenset({float, int}), partial(_number, False)),
    Decimal: _Rule("a number", frozenset({Decimal}), partial(_number, False)),
    int: _Rule("a whole number", frozenset({int}), partial(_number, True)),
    str: _Rule("text", frozenset({str}), _text),
    bool: _Rule("True or False", frozenset({bool}), _flag),
}


def _union(rules: list[_Rule]) -> _Rule:
    words = " or ".join(dict.fromkeys(word for rule in rules for word in rule.words.split(" or ")))
    plain = frozenset[type]().union(*(rule.plain for rule in rules))
    fits = [rule for rule in dict.fromkeys(rules) if rule.plain != {NoneType}] or rules
    return _ANYTHING if _ANYTHING in rules else _Rule(words, plain, partial(_either, fits) if fits[1:] else fits[0].fit)


def _of_class(kind: type) -> _Rule:
    name = kind.__name__
    words = _WORDS.get(kind) or f"{'an' if name[0] in 'AEIOU' else 'a'} {name}"
    words += f" (as from {_SOURCES[name]})" if name in _SOURCES else ""
    return _Rule(words, frozenset({kind}), partial(_instance, kind))


def _rule(hint: Any) -> _Rule:
    origin, parts = get_origin(hint) or hint, [part for part in get_args(hint) if part is not ...]
    if origin in (Union, UnionType):
        # open() would take a number for a file descriptor, so none may pass for a path.
        is_path = any(get_origin(part) is os.PathLike for part in parts)
        return _union([_PATH if is_path and part is str else _rule(part) for part in parts])
    if origin is Literal:
        return _union([_rule(type(part)) for part in parts])
    if origin in _SIMPLE:
        return _SIMPLE[origin]
    if origin is Chance:
        return _union([_of_class(Chance), _SIMPLE[float]])
    if origin in _SEQUENCES:
        item = _union([_rule(part) for part in parts or [Any]])
        return _Rule(f"a list (each item {item.words})", frozenset(), partial(_sequence, item))
    if origin in (abc.Mapping, dict):
        key, item = map(_rule, parts or (Any, Any))
        return _Rule(f"a mapping (each value {item.words})", frozenset(), partial(_mapping, key, item))
    # Whatever is like an array is checked where it is converted.
    ours = getattr(origin, "_is_runtime_protocol", False) and origin.__module__.startswith("geomodel.")
    unchecked = origin in (Any, np.ndarray) or (
        getattr(origin, "_is_protocol", False) and not ours and origin not in _WORDS
    )
    return _of_class(origin) if isinstance(origin, type) and not unchecked else _ANYTHING


def _described(value: Any) -> str:
    kind = type(value).__name__
    if isinstance(value, str | Number):
        return f"the {kind} {quoted(value)}"
    return "None" if value is None else f"of the type {kind}"


class _Parameters:
    """The rules of one function: by name, and `placed` by position."""

    def __init__(self, function: Callable[..., Any], title: str) -> None:
        hints, parameters = get_type_hints(function), inspect.signature(function).parameters.values()
        self.title = title
        self.rules = {each.name: _rule(hints.get(each.name, Any)) for each in parameters}
        self.placed = [each.name for each in parameters if each.kind <= each.VAR_POSITIONAL]
        self.repeats = any(each.kind == each.VAR_POSITIONAL for each in parameters)
        self._looks: dict[tuple[Any, ...], list[tuple[Any, str]]] = {}

    def looks(self, args: Sequence[Any], kwargs: dict[str, Any]) -> list[tuple[Any, str]]:
        """The place or keyword, and the name, of each argument that needs a look. Calls alike share the answer."""
        key = (*map(type, args), *kwargs, *map(type, kwargs.values()))
        if (found := self._looks.get(key)) is None:
            names = self.placed + self.placed[-1:] * len(args) * self.repeats
            given = [*zip(range(len(args)), names, args, strict=False), *((k, k, v) for k, v in kwargs.items())]
            found = self._looks[key] = [
                (place, name)
                for place, name, value in given
                if (rule := self.rules.get(name, _ANYTHING)) is not _ANYTHING and type(value) not in rule.plain
            ]
        return found

    def refusal(self, name: str, value: Any, culprit: Any) -> InputError:
        what = "an item in " * (culprit is not value) + f"the argument {name!r} of {self.title}"
        return InputError(f"{what} is {_described(culprit)}", f"Give {self.rules[name].words}.")


def _checking(function: Callable[..., Any], title: str) -> Callable[..., Any]:
    read = cache(partial(_Parameters, function, title))

    @wraps(function)
    def checked(*args: Any, **kwargs: Any) -> Any:
        parameters = read()
        if not (looks := parameters.looks(args, kwargs)):
            return function(*args, **kwargs)
        values, suspect = list(args), None
        for place, name in looks:
            holder: Any = kwargs if place == name else values
            doubts: list[Any] = []
            value = holder[place]
            try:
                holder[place] = parameters.rules[name].fit(value, doubts)
            except _Wrong as wrong:
                raise parameters.refusal(name, value, wrong.args[0]) from None
            if doubts:
                suspect = suspect or (name, value, doubts[0])
        try:
            return function(*values, **kwargs)
        except (TypeError, AttributeError, ValueError) as error:
            if suspect and not isinstance(error, RingsliceError):
                raise parameters.refusal(*suspect) from error
            raise

    return checked


def _validating(model: type[BaseModel]) -> Callable[..., None]:
    """pydantic has its own checks, and its own error."""
    initialise = model.__init__

    @wraps(initialise)
    def checked(self: BaseModel, /, **fields: Any) -> None:
        try:
            initialise(self, **fields)
        except ValidationError as error:
            fault = error.errors()[0]
            place = ".".join(map(str, fault["loc"]))
            raise InputError(f"{model.__name__} is not valid at {quoted(place)}", f"{fault['msg']}.") from None

    return checked


def guard(public: Any, package: str) -> Any:
    """A function that checks its arguments first; or the same class, whose constructor and methods now do."""
    if not isinstance(public, type):
        checked = _checking(public, public.__name__)
        checked.__module__ = package  # pickle finds a function by this, as when it is sent to a pool of processes
        return checked
    if issubclass(public, BaseModel):
        public.__init__ = _validating(public)  # type: ignore[method-assign]
    elif not issubclass(public, Exception):
        for name, member in list(vars(public).items()):
            function, special = getattr(member, "__func__", member), name in ("__init__", "__new__", "__getitem__")
            if inspect.isfunction(function) and (special or name[0] != "_"):
                checked = _checking(function, public.__name__ + f".{name}" * (not special))
                setattr(public, name, checked if function is member else type(member)(checked))
    return public


def unguarded(kind: type[_Made]) -> Callable[..., _Made]:
    """The constructor without the checks of types, for a reader that makes thousands from what it has parsed."""
    initialise = inspect.unwrap(kind.__init__)

    def make(*args: Any) -> _Made:
        made = object.__new__(kind)
        initialise(made, *args)
        return made

    return make
