"""Trados memories. Each unit is read as the TMX unit that Trados would export for it."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from lxml import etree

from tmstudio.errors import InputError
from tmstudio.formats.memories.reading import (
    LANGUAGE_MISSING,
    Outline,
    ReadOptions,
    Skipped,
    check_codes,
    check_length,
    empty_side,
)
from tmstudio.formats.memories.sdltm.database import Database, open_database
from tmstudio.formats.memories.sdltm.segment import tmx_segment
from tmstudio.formats.memories.sides import languages_fault, order_of
from tmstudio.formats.memories.tmx.context import tmx_date
from tmstudio.formats.memories.tmx.unit import read_unit
from tmstudio.formats.safe_xml import Element, legal
from tmstudio.text.context import parse_date
from tmstudio.text.example import Example
from tmstudio.text.languages import tidy_tag

DAMAGED = "damaged segment"

_SEGMENTS = "source_segment", "target_segment"
_ATTRIBUTES = {
    "creation_date": "creationdate",
    "creation_user": "creationid",
    "change_date": "changedate",
    "change_user": "changeid",
    "last_used_date": "lastusagedate",
    "usage_counter": "usagecount",
}
_FIELD_TYPES = {
    "1": "SingleString",
    "2": "MultipleString",
    "3": "DateTime",
    "4": "SinglePicklist",
    "5": "MultiplePicklist",
    "6": "Integer",
}


class TradosMemory:
    """A file can hold several memories, each with its `languages`, though Trados makes one."""

    def __init__(self, database: Database) -> None:
        self.database, self.done = database, 0.0
        sides = "source_language", "target_language"
        database.require("translation_memories", *sides)
        database.require("translation_units", *_SEGMENTS)
        memories = list(database.rows("translation_memories", "id", *sides))
        if not memories:
            raise InputError(database.path, "", "is not a Trados memory: it names no languages")
        self.languages = {id: (tidy_tag(one), tidy_tag(other)) for id, one, other in memories}
        self.first = self.languages[memories[0][0]]


@contextmanager
def open_memory(path: Path, options: ReadOptions) -> Iterator[TradosMemory]:
    with open_database(path) as database:
        yield TradosMemory(database)


def languages(file: TradosMemory) -> tuple[str, str] | None:
    return file.first if all(file.first) else None


def outline(file: TradosMemory, options: ReadOptions) -> Outline:
    orders = (order_of(held, options) for held in file.languages.values())
    return Outline(file.first, next(filter(None, orders), None))


def read(file: TradosMemory, options: ReadOptions) -> Iterator[Example | Skipped]:
    database = file.database
    orders = {id: order_of(held, options) for id, held in file.languages.items()}
    if not any(orders.values()):
        raise InputError(database.path, "", languages_fault(file.first, options))
    only = next(iter(orders.values())) if len(orders) == 1 else None
    fields, total = _fields(database), sum(1 for _ in database.rows("translation_units", "id"))
    rows = database.rows(
        "translation_units", "id", "translation_memory_id", *_SEGMENTS, *_ATTRIBUTES
    )
    for number, (id, memory, *values) in enumerate(rows, 1):
        file.done = number / total
        if not (order := orders.get(memory, only)):
            yield Skipped(f"unit {number}", LANGUAGE_MISSING)
            continue
        source, target = (_variant(values[side]) for side in order)
        if source is None or target is None:
            yield Skipped(f"unit {number}", DAMAGED)
            continue
        example = read_unit(_unit(values[2:], fields.pop(id, [])), source, target)
        check_length(database.path, number, *example.strings, "unit")
        check_codes(database.path, f"unit {number}", example.source, example.target)
        yield empty_side(number, *example.strings, "unit") or example


def _variant(stored: str) -> Element | None:
    variant = etree.Element("tuv")
    if stored:
        if (segment := tmx_segment(stored)) is None:
            return None
        variant.append(segment)
    return variant


def _unit(attributes: list[str], fields: list[tuple[str, str]]) -> Element:
    unit = etree.Element("tu")
    for name, value in zip(_ATTRIBUTES.values(), attributes, strict=True):
        if value := tmx_date(parse_date(value)) if name.endswith("date") else legal(value):
            unit.set(name, value)
    for name, value in fields:
        etree.SubElement(unit, "prop", type=legal(name)).text = legal(value)
    return unit


def _fields(database: Database) -> dict[str, list[tuple[str, str]]]:
    """The user's own fields, such as the client and the subject, by the id of their unit."""
    names = {
        id: f"x-{name}:{_FIELD_TYPES.get(type, 'SingleString')}"
        for id, name, type in database.rows("attributes", "id", "name", "type")
    }
    fields = defaultdict(list)
    for unit, field, value in _field_values(database):
        if field in names:
            database.count(len(names[field]) + len(value))
            fields[unit].append((names[field], value))
    return fields


def _field_values(database: Database) -> Iterator[list[str]]:
    unit = "translation_unit_id"
    for kind in ("string", "numeric", "date"):
        yield from database.rows(f"{kind}_attributes", unit, "attribute_id", "value")
    choices = database.rows("picklist_values", "id", "attribute_id", "value")
    by_id = {id: choice for id, *choice in choices}
    for id, chosen in database.rows("picklist_attributes", unit, "picklist_value_id"):
        if chosen in by_id:
            yield [id, *by_id[chosen]]
