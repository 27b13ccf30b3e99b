"""TMX 1.1 to 1.4, streamed one translation unit at a time."""

from collections import Counter
from collections.abc import Iterable, Iterator
from importlib.metadata import version
from itertools import islice
from typing import BinaryIO

from lxml import etree

from tmstudio.errors import InputError
from tmstudio.formats.encoding import TextFile
from tmstudio.formats.memories.reading import (
    LANGUAGE_MISSING,
    Outline,
    ReadOptions,
    Skipped,
    check_codes,
    check_length,
    empty_side,
)
from tmstudio.formats.memories.sides import find_sides, languages_fault, settle_languages
from tmstudio.formats.memories.tmx.unit import build_unit, language_of, read_unit
from tmstudio.formats.safe_xml import Element, line_of, local_name, namespace_of, stream_elements
from tmstudio.text.example import Example
from tmstudio.text.languages import base_language, tidy_tag

_UNITS_TO_SAMPLE = 2000


def languages(file: TextFile) -> tuple[str, str] | None:
    return settle_languages(_first_languages(file), ReadOptions())


def outline(file: TextFile, options: ReadOptions) -> Outline:
    held = _first_languages(file)
    wanted = settle_languages(held, options)
    return Outline(
        held, options.sides or (wanted and find_sides(tuple(held), *wanted)), file.encoding
    )


def read(file: TextFile, options: ReadOptions) -> Iterator[Example | Skipped]:
    wanted = settle_languages((), options)
    if options.sides and max(options.sides) < len(sampled := _first_languages(file)):
        wanted = sampled[options.sides[0]], sampled[options.sides[1]]
    if not wanted:
        sampled = _first_languages(file)
        wanted = settle_languages(sampled, options)
        if sampled and not wanted:
            raise InputError(file.path, "", languages_fault(sampled, options))
    held: dict[str, None] = {}
    any_unit = any_pair = False
    for unit in _elements(file, "tu"):
        line, any_unit = line_of(unit), True
        # One that has a segment comes before one of the same language that has none.
        variants = sorted(unit.iterchildren("tuv"), key=lambda variant: variant.find("seg") is None)
        tags = tuple(map(language_of, variants))
        sides = wanted and find_sides(tags, *wanted)
        if not sides:
            held.update(dict.fromkeys(filter(None, tags)))
            yield Skipped(f"line {line}", LANGUAGE_MISSING)
            continue
        any_pair = True
        example = read_unit(unit, variants[sides[0]], variants[sides[1]])
        source, target = example.source, example.target
        check_length(file.path, line, source.plain, target.plain)
        check_codes(file.path, f"line {line}", source, target)
        yield empty_side(line, source.plain, target.plain) or example
    if any_unit and not any_pair:
        raise InputError(file.path, "", languages_fault(list(held), ReadOptions(*wanted or ())))


def write(file: BinaryIO, examples: Iterable[Example], source: str, target: str) -> None:
    header = {
        "creationtool": "tmstudio",
        "creationtoolversion": version("tmstudio"),
        "segtype": "sentence",
        "o-tmf": "tmstudio",
        "adminlang": "en",
        "srclang": source,
        "datatype": "plaintext",
    }
    file.write(b'<?xml version="1.0" encoding="UTF-8"?>\n<tmx version="1.4">\n')
    file.write(etree.tostring(etree.Element("header", header)) + b"\n<body>\n")
    for example in examples:
        file.write(etree.tostring(build_unit(example, source, target), encoding="utf-8") + b"\n")
    file.write(b"</body>\n</tmx>\n")


def _elements(file: TextFile, *names: str) -> Iterator[Element]:
    for element in stream_elements(file, "tmx", *names):
        if element.tag.startswith("{"):
            for part in element.iter(f"{namespace_of(element)}*"):
                part.tag = local_name(part)
        yield element


def _first_languages(file: TextFile) -> list[str]:
    """The languages of the first units, beginning with the one most often named as source."""
    held: dict[str, None] = {}
    sources: Counter[str] = Counter()
    default = ""
    for element in islice(_elements(file, "header", "tu"), _UNITS_TO_SAMPLE):
        if element.tag == "header":
            default = element.get("srclang", "")
        else:
            sources[tidy_tag(element.get("srclang", default))] += 1
            held.update(dict.fromkeys(filter(None, map(language_of, element.iter("tuv")))))
    source = max(sources, key=sources.__getitem__, default="")
    return sorted(
        held, key=lambda tag: (tag != source, base_language(tag) != base_language(source))
    )
