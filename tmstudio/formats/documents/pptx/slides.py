"""The parts of a presentation that hold text."""

from collections.abc import Iterator

from tmstudio.formats.documents.office.drawingml.shapes import Drawing
from tmstudio.formats.documents.office.fonts import Fonts
from tmstudio.formats.documents.office.paragraphs import OfficeParagraph, plain_paragraph
from tmstudio.formats.documents.pptx.layouts import MARGINS, Layouts, placeholder_of, role_of
from tmstudio.formats.safe_xml import Element, is_true, local_name

_ROLES = {"title": "title", "hdr": "header", "ftr": "footer", "dt": "date"}


class Slide(Drawing):
    """A slide or its page of notes. The title comes first, then the shapes in their order."""

    def __init__(
        self, layouts: Layouts, name: str, fonts: Fonts, place: str, root: Element
    ) -> None:
        is_hidden = root.get("show") in ("0", "false")
        super().__init__(fonts, f"{place} (hidden)" if is_hidden else place, root)
        self._layouts, self._name = layouts, name

    def paragraphs(self) -> Iterator[OfficeParagraph]:
        title = f"{self.note}, title"
        return iter(sorted(super().paragraphs(), key=lambda paragraph: paragraph.note != title))

    def paragraphs_of(self, element: Element) -> Iterator[OfficeParagraph]:
        what = ""
        if next(element.iterancestors("{*}tc"), None) is not None:
            what = "table"
        elif local_name(element) == "p" and (placeholder := placeholder_of(element)) is not None:
            what = _ROLES.get(role_of(placeholder), "")
        for paragraph in super().paragraphs_of(element):
            yield paragraph._replace(note=f"{self.note}, {what}") if what else paragraph

    def list_styles(self, paragraph: Element) -> Iterator[Element]:
        yield from super().list_styles(paragraph)
        yield from self._layouts.list_styles(self._name, placeholder_of(paragraph))


class Master(Slide):
    """A master or a layout. What several say is translated once, and Office's prompts never."""

    def paragraphs_of(self, element: Element) -> Iterator[OfficeParagraph]:
        placeholder = placeholder_of(element)
        if (
            placeholder is None
            or role_of(placeholder) in MARGINS
            or is_true(placeholder.get("hasCustomPrompt"))
        ):
            for paragraph in super().paragraphs_of(element):
                yield paragraph._replace(alternative=(Master, element))


class Comments(Drawing):
    """A threaded comment has paragraphs, and one of the older kind has plain text."""

    def paragraphs(self) -> Iterator[OfficeParagraph]:
        yield from super().paragraphs()
        for text in self.root.iterfind("{*}cm/{*}text"):
            yield plain_paragraph(text, None, self.note)
