"""Android's string resources: strings, arrays of them, and plurals."""

import re
from collections.abc import Iterator
from pathlib import Path

from tmstudio.errors import InputError, OtherKindError
from tmstudio.formats.documents.plurals import CATEGORIES
from tmstudio.formats.documents.resources.android.value import (
    FIELDS,
    Value,
    is_reference,
    takes_arguments,
)
from tmstudio.formats.documents.resources.strings import MAX_KEY, Item, Plural, String, Strings
from tmstudio.formats.documents.unit import LONGEST_SHARED_NOTE, Languages
from tmstudio.formats.documents.xml_tree import XmlNode, read_xml

_COMMENT = re.compile(r"<!--(.*?)(?:-->|\Z)", re.DOTALL)
_SAME_LINE = re.compile(r"[ \t]*+<!--(?:(?!-->)[^\r\n])*+-->(?=[ \t]*+[\r\n])")


def parse(path: Path, content: bytes, language: str, target: str) -> Strings:
    original, root = read_xml(path, content, language)
    if root.name != "resources":
        cause = f"is XML that begins with <{root.name}>; only Android's <resources> are translated"
        raise OtherKindError(path, f"line {root.line}", cause)
    return Strings(original, list(_entries(path, root)), Languages(language, target), FIELDS)


def _entries(path: Path, root: XmlNode) -> Iterator[String | Plural]:
    for node, note in _translatable(root, ""):
        product = node.get("product", "default")
        key = (node.get("name") + f" ({product})" * (product != "default"))[-MAX_KEY:]
        if node.name == "string" or (node.name == "item" and node.get("type") == "string"):
            if not is_reference(node):
                yield _string(node, key, note, takes_arguments(node))
        elif node.name == "string-array":
            numbers = {item: number for number, item in enumerate(node.children("item"))}
            for item, own in _translatable(node, note):
                if item in numbers and not is_reference(item):
                    yield _string(item, f"{key}[{numbers[item]}]", own, takes_arguments(item))
        elif node.name == "plurals":
            yield from _plural(path, node, key, note)


def _translatable(parent: XmlNode, note: str) -> Iterator[tuple[XmlNode, str]]:
    """Each with its parent's `note`, the comments above it, and any that ends its line."""
    children = [each for each in parent.content if isinstance(each, XmlNode)]
    starts = [parent.inner_start, *(each.end for each in children)]
    ends = [*(each.start for each in children), parent.inner_end]
    gaps = list(map(parent.between, starts, ends))
    trailing = ["", *(match[0] if (match := _SAME_LINE.match(gap)) else "" for gap in gaps[1:])]
    for place, child in enumerate(children):
        if not (_is_fixed(parent) or _is_fixed(child)):
            found = _COMMENT.findall(gaps[place][len(trailing[place]) :] + trailing[place + 1])
            comments = (" ".join(each.split()) for each in found)
            yield child, "\n".join(filter(None, (note[:LONGEST_SHARED_NOTE], *comments)))


def _is_fixed(node: XmlNode) -> bool:
    return "false" in (node.get("translatable").lower(), node.get("translate").lower())


def _string(node: XmlNode, key: str, note: str, is_format: bool) -> String:
    value = Value(node, is_format)
    examples = (
        f"Example of {each.text.strip()}: {each.get('example')}"
        for each in node.descendants("g")
        if each.get("example")
    )
    note = "\n".join(filter(None, (note, node.get("description"), *examples)))
    return String(key, value.start, value.end, node.line, value.pieces, value.spell, note)


def _plural(path: Path, node: XmlNode, key: str, note: str) -> Iterator[String | Plural]:
    is_format = node.get("formatted") != "false" and any(
        map(takes_arguments, node.children("item"))
    )
    items: dict[str, Item] = {}
    nodes: dict[str, XmlNode] = {}
    for item, own in _translatable(node, note):
        quantity = item.get("quantity")
        if item.name == "item" and (quantity not in CATEGORIES or quantity in nodes):
            cause = f"the quantity {quantity[:40]!r} is repeated, or is not one of "
            raise InputError(path, f"line {item.line}", cause + ", ".join(CATEGORIES))
        nodes[quantity] = item
        if item.name == "item":
            string = _string(item, key, own, is_format)
            items[quantity] = Item(string, item.start - len(item.indent), item.end)
    fixed = {name for name in items if is_reference(nodes[name])}
    if fixed or "other" not in items or len(items) < len(list(node.children("item"))):
        # With no model for new forms, or with forms that must stay, it keeps its quantities.
        own_forms = ((name, item.string) for name, item in items.items() if name not in fixed)
        yield from (string._replace(key=f"{key} {name}") for name, string in own_forms)
        return

    def entry(quantity: str, value: str) -> str:
        return f'{nodes["other"].indent}<item quantity="{quantity}">{value}</item>'

    yield Plural(key, items, entry, sheds=True)
