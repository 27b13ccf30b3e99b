"""Reading a document, translating it and reading it again, with tags written as <1>, </1>, <2/>."""

import re
from pathlib import Path

from tmstudio.formats.documents import parse_document
from tmstudio.formats.documents.unit import Translation
from tmstudio.text.inline import TAG, Role, number_of, role_of, tag
from tmstudio.text.segment import State

_FORMS = {Role.OPENING: "<{}>", Role.CLOSING: "</{}>", Role.SINGLE: "<{}/>"}


def shown(text):
    return TAG.sub(lambda each: _FORMS[role_of(each[0])].format(number_of(each[0])), text)


def tagged(text):
    def character(match):
        role = Role.CLOSING if match[1] else Role.SINGLE if match[3] else Role.OPENING
        return tag(int(match[2]), role)

    return re.sub(r"<(/?)(\d+)(/?)>", character, text)


def read(name, content):
    return parse_document(
        Path(name), content.encode() if isinstance(content, str) else content, "en"
    )


def sources(document):
    return [shown(unit.source) for unit in document.units]


def written(document, *texts, state=State.CONFIRMED, language="fr"):
    new = [None if text is None else Translation(tagged(text), state) for text in texts]
    return document.render(new, language)
