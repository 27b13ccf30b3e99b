"""Inline tags as tests write them: <0>bold</0> and <1/>."""

import re

from tmstudio.text.inline import TAG, Role, number_of, role_of, tag

_FORMS = {Role.OPENING: "<{}>", Role.CLOSING: "</{}>", Role.SINGLE: "<{}/>"}


def tagged(markup):
    def one(match):
        role = Role.CLOSING if match[1] else Role.SINGLE if match[3] else Role.OPENING
        return tag(int(match[2]), role)

    return re.sub(r"<(/?)(\d+)(/?)>", one, markup)


def spelled(text):
    return TAG.sub(lambda match: _FORMS[role_of(match[0])].format(number_of(match[0])), text)
