"""What the segments of one unit are to hold, in either version of XLIFF."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import NamedTuple

from tmstudio.formats.documents.unit import Languages, Translation, Unit
from tmstudio.formats.documents.xliff.content import Content
from tmstudio.formats.documents.xliff.trados import TradosEdits
from tmstudio.formats.documents.xml_tree import XmlNode
from tmstudio.text.languages import is_spaced
from tmstudio.text.markup.tagged import TaggedText
from tmstudio.text.origin import TYPED, Origin
from tmstudio.text.paragraphs import gap_after
from tmstudio.text.segment import State


class Part(NamedTuple):
    """A segment, or what XLIFF 2 has between two."""

    node: XmlNode  # its <segment> or <ignorable>; in 1.2, the same as `source`
    source: XmlNode
    target: XmlNode | None
    content: Content
    locked: bool
    unit: Unit | None  # None if there is nothing to translate


class Writing(NamedTuple):
    """What the units of a file share while it is written."""

    languages: Languages
    carried: State | None  # of segments with nothing to translate; None leaves them as they are
    trados: TradosEdits


class Target(NamedTuple):
    text: TaggedText
    state: State | None  # None if the file is to say what it said
    markup: str | None  # None if the old one stays
    origin: Origin


def new_targets(
    parts: Sequence[Part],
    translations: Mapping[XmlNode, Translation],
    carried: State | None,
    escape: Callable[[str], str],
) -> dict[XmlNode, Target]:
    """The target of each part. Like `translations`, they are keyed by its node."""
    texts: dict[XmlNode, TaggedText] = {}
    states: dict[XmlNode, State] = {}
    for part in parts:
        if part.unit and (new := translations.get(part.node)):
            if not part.content.keeps(new.text):
                texts[part.node] = new.text
            if part.node in texts or (new.text and new.state != part.unit.state):
                states[part.node] = new.state
    for part in list(_to_copy(parts, texts, carries=carried is not None)):
        texts[part.node] = part.content.source.text
        if not part.locked:
            states[part.node] = State.DRAFTED if part.unit or not carried else carried
    has_strays = any(part.content.strays for part in parts)
    taken = {
        code
        for part in parts
        if has_strays and part.node in texts
        for code in part.content.brings(texts[part.node])
    }
    targets = {}
    for part in parts:
        text, markup = texts.get(part.node, part.content.target), None
        if part.node in texts:
            markup = part.content.markup(text, escape, taken)
        elif part.content.borrowed & taken:
            markup = part.content.markup_without(taken, escape)
        origin = translations[part.node].origin if part.node in translations else TYPED
        targets[part.node] = Target(text, states.get(part.node), markup, origin)
    return targets


def _to_copy(
    parts: Sequence[Part], texts: Mapping[XmlNode, TaggedText], carries: bool
) -> Iterator[Part]:
    """The parts without a translation whose target must hold their source, given the new texts."""
    offered = [texts.get(part.node, part.content.target) for part in parts if part.unit]
    is_translated = any(offered) or not offered
    borrowed = {code for part in parts for code in part.content.borrowed}
    for part in parts:
        content, source = part.content, part.content.source.text
        is_cleared = part.node in texts and not texts[part.node]
        if not (is_cleared or (content.is_blank and part.node not in texts)):
            continue
        if (texts and content.spans_segments) or (is_cleared and content.strays):
            is_needed = True  # the target would have codes without their text or other half
        elif part.node.name == "ignorable" and offered:
            is_needed = bool(texts) and is_translated
        else:
            is_needed = carries and is_translated and not (part.unit or part.locked)
        if is_needed and source and (is_cleared or not content.brings(source) & borrowed):
            yield part


def gap_between(before: Target, gap: str, after: Target, languages: Languages) -> str | None:
    """The space that two translations need where their sources have `gap`.

    None if neither is new, or if one brings a space of its own.
    """
    first, second = before.text.plain, after.text.plain
    if before.markup is None and after.markup is None:
        return None
    if first[-1:].isspace() or second[:1].isspace():
        return None
    if not (first and second) or (not gap and is_spaced(languages.source)):
        return gap
    return gap_after(first, gap, languages.target)
