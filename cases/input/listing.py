"""A case's input as the report lists it: each key with its value, unit and meaning."""

from collections.abc import Iterator
from functools import cache
from itertools import islice
from typing import Any, get_args

from pydantic import BaseModel

from timberfem.cases.input.keys import Unit
from timberfem.post.outcome import Entry

_MOST_ITEMS = 200  # of a list of nodes, members or loads


def input_listing(keys: BaseModel, prefix: str = "", defaulted: bool = False) -> Iterator[Entry]:
    for name, field in type(keys).model_fields.items():
        value, dotted = getattr(keys, name), prefix + (field.alias or name)
        is_default = defaulted or name not in keys.model_fields_set
        whole = Entry(dotted, value, _unit(type(keys), name), field.description or "", is_default)
        if isinstance(value, BaseModel):
            yield from input_listing(value, f"{dotted}.", is_default)
        elif isinstance(value, dict) or (isinstance(value, tuple) and _holds_tables(value)):
            yield from _items(whole)
        elif value not in (None, "", ()):
            yield whole


def _holds_tables(values: tuple[Any, ...]) -> bool:
    return any(isinstance(value, BaseModel) for value in values[:1])


def _items(whole: Entry) -> Iterator[Entry]:
    """One entry for each item of a list or a table of names."""
    items = whole.value.items() if isinstance(whole.value, dict) else enumerate(whole.value)
    for name, item in islice(items, _MOST_ITEMS):
        value = tuple(input_listing(item)) if isinstance(item, BaseModel) else item
        yield Entry(f"{whole.key}.{name}", value, whole.unit, "", whole.is_default)
    if (more := len(whole.value) - _MOST_ITEMS) > 0:
        yield Entry(f"{whole.key}.…", f"{more:,} more, listed in summary.json")


@cache
def _unit(keys: type[BaseModel], name: str) -> str:
    field = keys.model_fields[name]
    return next(filter(None, map(_unit_within, (*field.metadata, field.annotation))), "")


def _unit_within(annotation: Any) -> str:
    if isinstance(annotation, Unit):
        return annotation.unit
    return next(filter(None, map(_unit_within, get_args(annotation))), "")
