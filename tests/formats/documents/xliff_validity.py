"""What OASIS asks of an XLIFF file, checked without any of the code that writes one.

The schemas are those of Debian's php-symfony-translation.
"""

import re
from collections import Counter
from functools import cache
from pathlib import Path

from lxml import etree

SCHEMAS = Path("/usr/share/php/Symfony/Component/Translation/Resources/schemas")
_FILES = {
    "urn:oasis:names:tc:xliff:document:1.2": "xliff-core-1.2-*.xsd",
    "urn:oasis:names:tc:xliff:document:2.0": "xliff-core-2.0.xsd",
}
_XML = "{http://www.w3.org/XML/1998/namespace}"


@cache
def _schema(namespace):
    """Vendors' extensions come without schemas, so only their place is checked."""
    text = min(SCHEMAS.glob(_FILES[namespace])).read_text("utf-8")
    local = (SCHEMAS / "xml.xsd").absolute().as_uri()
    text = re.sub(r'schemaLocation="[^"]*xml\.xsd"', f'schemaLocation="{local}"', text)
    text = text.replace('processContents="strict"', 'processContents="lax"')
    return etree.XMLSchema(etree.fromstring(text.encode()))


def schema_faults(content):
    """None if there is no schema for its version."""
    root = etree.fromstring(content)
    namespace = etree.QName(root).namespace
    if namespace not in _FILES:
        return None
    for information in root.findall("{*}doc-info"):  # would hide the faults after it
        root.remove(information)
    schema = _schema(namespace)
    schema.validate(root)
    return {error.message for error in schema.error_log}


def constraint_faults(content):
    """What the specifications, and Trados, demand beyond the schemas."""
    root = etree.fromstring(content)
    faults = set(_trados(root))
    for number, unit in enumerate(root.iter("{*}unit", "{*}trans-unit")):
        found = _version2(root, unit) if _name(unit) == "unit" else _version1(unit)
        faults |= {f"unit {number}: {fault}" for fault in found}
    return faults


def _name(element):
    return etree.QName(element).localname


def _inline(sides):
    return [each for side in sides for each in side.iterdescendants(etree.Element)]


def _repeated(values):
    return [value for value, count in Counter(values).items() if value and count > 1]


def _unpaired(codes, pairs, key):
    waiting, faults = set(), set()
    for code in codes:
        if code.get("isolated") == "yes":
            continue
        if _name(code) in pairs.values():
            waiting.add((_name(code), key(code)))
        elif _name(code) in pairs:
            opening = pairs[_name(code)], key(code)
            faults |= {f"{opening} closes before it opens"} if opening not in waiting else set()
            waiting.discard(opening)
    return faults | {f"{opening} is never closed" for opening in waiting}


def _version1(unit):
    target, segmented = unit.find("{*}target"), unit.find("{*}seg-source")
    if target is None:
        return
    source = unit.find("{*}source") if segmented is None else segmented
    ours, theirs = _inline([source]), _inline([target])

    def faults(codes):
        ids = _repeated(c.get("id") and (_name(c), c.get("id")) for c in codes)
        pairs = _unpaired(codes, {"ept": "bpt", "ex": "bx"}, lambda c: c.get("rid") or c.get("id"))
        return {f"{id} stands twice" for id in ids} | pairs

    yield from faults(theirs) - faults(ours)
    mids = [[c.get("mid") for c in side if c.get("mtype") == "seg"] for side in (ours, theirs)]
    if mids[1] and sorted(mids[0]) != sorted(mids[1]):
        yield "the target's segments are not the source's"


def _version2(root, unit):
    parts = list(unit.iterchildren("{*}segment", "{*}ignorable"))
    sources = [part.find("{*}source") for part in parts]
    written = [(n, t) for n, part in enumerate(parts, 1) for t in part.iterchildren("{*}target")]
    if not written:
        return
    if not root.get("trgLang"):
        yield "there is no trgLang"
    orders = [int(target.get("order", n)) for n, target in written]
    yield from (f"order {order} stands twice" for order in _repeated(orders))
    for n, target in written:
        spaces = [side.get(f"{_XML}space") for side in (sources[n - 1], target)]
        if spaces[0] and spaces[0] != spaces[1]:
            yield "a target's xml:space is not its source's"
    codes = _inline(target for _, (_, target) in sorted(zip(orders, written, strict=True)))
    ids = [each.get("id") for each in (*parts, *codes)]
    yield from (f"id {id} stands twice" for id in _repeated(ids))
    yield from _unpaired(codes, {"ec": "sc", "em": "sm"}, lambda c: c.get("startRef", c.get("id")))
    data = {each.get("id") for each in unit.iterfind("{*}originalData/{*}data")}
    for code in codes:
        used = {code.get(name) for name in ("dataRef", "dataRefStart", "dataRefEnd")}
        yield from (f"there is no data {id}" for id in used - data - {None})
    wanted = _inline(sources[n - 1] for n, _ in written)
    for code in wanted:
        if code.get("canDelete") == "no" and code.get("id") not in (None, *ids):
            yield f"code {code.get('id')} was deleted"
    order = " ".join(c.get("id", "/") for c in codes if _name(c) not in ("mrk", "sm", "em"))
    for sequence in _sequences(wanted):
        if f" {' '.join(sequence)} " not in f" {order} ":
            yield f"the codes {sequence} were reordered"


def _sequences(codes):
    sequences = []
    for code in codes:
        if code.get("canReorder") == "firstNo":
            sequences.append([code.get("id")])
        elif code.get("canReorder") == "no" and sequences:
            sequences[-1].append(code.get("id", "/"))
    return sequences


def _trados(root):
    used = [x.get("xid") for x in root.iter("{*}x") if x.get("xid", "").startswith("lockTU_")]
    ids = [unit.get("id", "") for unit in root.iter("{*}trans-unit")]
    if _repeated(used) or sorted(used) != sorted(id for id in ids if id.startswith("lockTU_")):
        yield "locked content and its units are not one to one"
    defined = {each.get("id") for each in root.iter("{*}cmt-def")}
    for mark in root.iter("{*}mrk"):
        cid = mark.get("{http://sdl.com/FileTypes/SdlXliff/1.0}cid")
        if cid and cid not in defined:
            yield f"there is no comment {cid}"
