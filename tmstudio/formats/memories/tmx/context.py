"""An example's contexts as the dates, authors and properties of a TMX unit."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import datetime, timedelta

from tmstudio.formats.safe_xml import parse_fragment
from tmstudio.text.context import NO_CONTEXT, Context, neighbour, parse_date
from tmstudio.text.example import Details
from tmstudio.text.serial import dump_context, load_context

_CONTEXT = "x-tmstudio-context"


def split_contexts(details: Details) -> tuple[Details, tuple[Context, ...]]:
    """The contexts that a unit tells of, and its details less all that they will write back."""
    attributes, ours = dict(details.attributes), []
    for value in (value for name, value in details.properties if name == _CONTEXT):
        with suppress(ValueError):
            ours.append(load_context(value))
    variant = parse_fragment(details.target_extras) if details.target_extras else None
    theirs = _foreign_context(
        attributes,
        {str(n): str(v) for n, v in variant.items()} if variant is not None else {},
        details,
    )
    # Another tool may have changed the unit since it was exported.
    if theirs != NO_CONTEXT and (not ours or theirs.date > max(each.date for each in ours)):
        ours.append(theirs)
    contexts = tuple(sorted(ours, key=lambda context: context.date))
    stamps = _stamps(contexts)
    kept = tuple((name, value) for name, value in attributes.items() if stamps.get(name) != value)
    properties = tuple(each for each in details.properties if each[0] != _CONTEXT)
    return replace(details, attributes=kept, properties=properties), contexts


def _foreign_context(
    unit: Mapping[str, str], variant: Mapping[str, str], details: Details
) -> Context:
    """Its last change, and the place that OmegaT records in properties."""
    stamps = [
        (parse_date(each.get(f"{event}date", "")), each.get(f"{event}id", ""))
        for event in ("change", "creation")
        for each in (variant, unit)
    ]
    stamps.sort(key=lambda stamp: -stamp[0])
    place = dict(details.properties)
    before, after = (neighbour(place[name]) if name in place else None for name in ("prev", "next"))
    author = next((name for _, name in stamps if name), "")
    key = place.get("path") or place.get("id", "")
    return Context(key, None, before, after, place.get("file", ""), stamps[0][0], author)


def merge_contexts(details: Details, contexts: Sequence[Context]) -> Details:
    """The reverse of `split_contexts`. A unit keeps the creation that its own file recorded."""
    attributes, stamps = dict(details.attributes), _stamps(contexts)
    attributes = stamps | attributes | {n: v for n, v in stamps.items() if n.startswith("change")}
    written = dict.fromkeys((_CONTEXT, dump_context(context)) for context in contexts)
    return replace(
        details, attributes=tuple(attributes.items()), properties=(*details.properties, *written)
    )


def tmx_date(date: int) -> str:
    """From seconds since 1970. An unknown date, which is 0, gives nothing."""
    # Not by `gmtime`, which on Windows ends long before the year 9999 that some tools write.
    return f"{datetime(1970, 1, 1) + timedelta(seconds=date):%Y%m%dT%H%M%SZ}" if date else ""


def _stamps(contexts: Sequence[Context]) -> dict[str, str]:
    """The attributes that say who made the unit and who last changed it, and when."""
    stamps = {}
    known = [context for context in contexts if context.date] or contexts
    for event, context in zip(("creation", "change"), (*known[:1], *known[-1:]), strict=False):
        if context.date:
            stamps[f"{event}date"] = tmx_date(context.date)
        if context.author:
            stamps[f"{event}id"] = context.author
    return stamps
