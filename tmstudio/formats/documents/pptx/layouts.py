"""What a slide's placeholders inherit from its layout and its master."""

from collections.abc import Iterator
from functools import cache

from tmstudio.formats.documents.office.package import Package
from tmstudio.formats.safe_xml import Element

_PARENTS = ("slideLayout", "slideMaster", "notesMaster")
_MASTER_STYLES = {"title": "titleStyle", "body": "bodyStyle"}
MARGINS = ("hdr", "ftr", "dt", "sldNum")


def placeholder_of(element: Element) -> Element | None:
    """The placeholder that `element` is in, if it is in one."""
    shape = next(element.iterancestors("{*}sp"), None)
    return None if shape is None else shape.find("{*}nvSpPr/{*}nvPr/{*}ph")


def role_of(placeholder: Element) -> str:
    """The type of the master's placeholder from which it descends."""
    kind = placeholder.get("type", "")
    return "title" if kind in ("title", "ctrTitle") else kind if kind in MARGINS else "body"


class Layouts:
    def __init__(self, package: Package, main: str) -> None:
        self._package, self._main = package, main
        self._part = cache(package.sound_part)
        self._masters = package.related(main, *_PARENTS)

    def list_styles(self, name: str, placeholder: Element | None) -> Iterator[Element]:
        """The list styles of a shape in the part `name`, the nearest first."""
        if placeholder is not None:
            for root in self._lineage(name):
                yield from _list_styles(root, role_of(placeholder), placeholder.get("idx", "0"))
        if (presentation := self._part(self._main)) is not None:
            yield from presentation.iterfind("{*}defaultTextStyle")

    def _lineage(self, name: str) -> Iterator[Element]:
        """Its layout and master. A master has only itself, since it is related to every layout."""
        is_master = name in self._masters
        names = [name] if is_master else self._package.related(name, *_PARENTS)[:1]
        if names and not is_master:
            names += self._package.related(names[0], "slideMaster")[:1]
        return (root for root in map(self._part, names) if root is not None)


def _list_styles(root: Element, role: str, index: str) -> Iterator[Element]:
    """The list styles that one layout or master has for a placeholder."""
    alike = [each for each in root.iter("{*}ph") if role_of(each) == role]
    for each in sorted(alike, key=lambda each: each.get("idx", "0") != index)[:1]:
        for shape in each.iterancestors("{*}sp"):
            yield from shape.iterfind("{*}txBody/{*}lstStyle")
    yield from root.iterfind("{*}txStyles/{*}" + _MASTER_STYLES.get(role, "otherStyle"))
    yield from root.iterfind("{*}notesStyle")
