"""OpenDocument text."""

from collections.abc import Iterator
from functools import partial
from pathlib import Path

from tmstudio.errors import InputError
from tmstudio.formats.archive import PASSWORD_PROTECTED, Archive
from tmstudio.formats.documents.odt.reading import OdtReader
from tmstudio.formats.documents.odt.styles import TEXT, OdtStyles
from tmstudio.formats.documents.odt.writing import write_paragraph
from tmstudio.formats.documents.office.document import Contents, OfficeDocument
from tmstudio.formats.documents.office.paragraphs import OfficeParagraph, plain_paragraph
from tmstudio.formats.documents.office.parts import read_part
from tmstudio.formats.safe_xml import Element, local_name

_MANIFEST = "META-INF/manifest.xml"
_SVG = "{urn:oasis:names:tc:opendocument:xmlns:svg-compatible:1.0}"
_CAPTIONS = {
    f"{_SVG}title": "Title of a picture",
    f"{_SVG}desc": "Description of a picture",
    f"{TEXT}index-title-template": "Title of an index",
}
_NOTES = {
    "annotation": "Comment",
    "note": "Note",
    "text-box": "Text box",
    **{f"header{page}": "Header" for page in ("", "-left", "-first")},
    **{f"footer{page}": "Footer" for page in ("", "-left", "-first")},
}


def parse(path: Path, content: bytes, language: str) -> OfficeDocument:
    archive = Archive(path, content, "an OpenDocument text")
    if _MANIFEST in archive and b"encryption-data" in archive.read(_MANIFEST):
        raise InputError(path, "", PASSWORD_PROTECTED)
    if "[Content_Types].xml" in archive:
        raise InputError(path, "", "is a Microsoft Office file, not an OpenDocument text")
    if "mimetype" in archive and b"opendocument.text" not in archive.read("mimetype"):
        raise InputError(path, "", "is not an OpenDocument text, but another kind of document")
    sheet = read_part(archive, "styles.xml") if "styles.xml" in archive else None
    names = ["content.xml"] if sheet is None else ["content.xml", "styles.xml"]
    contents = Contents(dict.fromkeys(names, partial(_Part, sheet, language)))
    return OfficeDocument(archive, lambda _: contents)


class _Part:
    def __init__(self, sheet: Element | None, language: str, root: Element) -> None:
        self._root, self._styles = root, OdtStyles(sheet, root, language)

    def paragraphs(self) -> Iterator[OfficeParagraph]:
        for element in list(self._root.iter(f"{TEXT}p", f"{TEXT}h", *_CAPTIONS)):
            if any(map(_is_unseen, element.iterancestors())):
                continue
            if element.tag in _CAPTIONS:
                yield plain_paragraph(element, None, _CAPTIONS[element.tag])
                continue
            ancestors = map(local_name, element.iterancestors())
            note = next((_NOTES[name] for name in ancestors if name in _NOTES), "")
            write = partial(write_paragraph, element, self._styles)
            yield OfficeParagraph(OdtReader(element, self._styles).items(), write, note)

    def finish(self, language: str) -> None:
        self._styles.save()


def _is_unseen(element: Element) -> bool:
    """The store of deleted text, or a hidden section."""
    return element.tag == f"{TEXT}tracked-changes" or element.get(f"{TEXT}display") == "none"
