"""From the finished English tree to a text and its derivation."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from tmstudio.text.seams import indefinite_article
from tmstudio.text.sentence import Span
from tmstudio.translate.draft import Basis, Evidence, Node
from tmstudio.translate.transfer.inflection import inflected
from tmstudio.translate.transfer.language.tree import Tree
from tmstudio.translate.transfer.lexicon import Layer, LexicalSense

_CLINGS_LEFT = re.compile(r"[,.?!:;)\]”%]+$|, |'s?$")
_CLINGS_RIGHT = ("(", "[", "“")
_BY_RULES = "by the grammar's rules"
_BASES = {Layer.GLOSSARY: Basis.TERM, Layer.DICTIONARY: Basis.DICTIONARY}


@dataclass(slots=True)
class _OutputWord:
    text: str
    owner: Tree
    is_unknown: bool = False


def is_untranslated(node: Tree) -> bool:
    return bool(node.spans and node["text"]) and not (node["en"] or node["mute"])


def phrase_text(node: Tree) -> str:
    return _joined(_linearised(node), capitals=False)[0]


def extent(node: Tree) -> Span:
    return _hull([span for each in node.walk() for span in each.spans], 0)


def written(
    source: str, tops: Sequence[Tree], senses: Mapping[Tree, LexicalSense]
) -> tuple[str, Node]:
    text, places = _joined([item for top in tops for item in _linearised(top)], capitals=True)
    clauses = [child for top in tops for child in top.children]
    children = _derivations(clauses, places, senses, 0)
    supplied = [span for top in tops for span in places.get(top, [])]
    return text, Node(
        Basis.TRANSFER,
        (0, len(source)),
        (0, len(text)),
        _runs([span for top in tops for span in top.spans], 0),
        _runs(supplied, 1),
        children=children,
        note=_BY_RULES,
    )


def _place(node: Tree) -> int:
    """The node's `place` relative to its head; by default before it, as in Japanese."""
    return int(node["place"]) if re.fullmatch(r"-?\d{1,6}", node["place"]) else -1


def _linearised(node: Tree) -> list[_OutputWord]:
    # A word that a rule supplied belongs to the source word it was supplied for.
    owner = next(each for each in node.lineage() if each.spans or not each.parent)

    def words() -> Iterator[_OutputWord]:
        children, unknown = sorted(node.children, key=_place), is_untranslated(node)
        yield from (_OutputWord(node[name], owner) for name in ("lead", "open"))
        yield from (p for child in children if _place(child) < 0 for p in _linearised(child))
        if not node["mute"]:
            yield _OutputWord(inflected(node["en"], node["form"]) or node["text"], owner, unknown)
        yield from (p for child in children if _place(child) >= 0 for p in _linearised(child))
        yield from (_OutputWord(node[name], owner) for name in ("close", "trail", "stop"))

    return [item for item in words() if item.text]


def _joined(output: list[_OutputWord], capitals: bool) -> tuple[str, dict[Tree, list[Span]]]:
    """The text, and where each node's words stand in it, an unknown word listed first."""
    text = ""
    places: dict[Tree, list[Span]] = {}
    for n, item in enumerate(output):
        word, following = item.text, output[n + 1].text if n + 1 < len(output) else ""
        if word == "," and (not text or following[:1] in ",.?!:)"):
            continue
        if word == "a/an":
            word = indefinite_article(following)
        if capitals and (not text or text[-1] in ".?!") and word.split()[0].islower():
            word = word[0].upper() + word[1:]
        if text and not text.endswith(_CLINGS_RIGHT) and not _CLINGS_LEFT.match(word):
            text += " "
        spans = places.setdefault(item.owner, [])
        spans.insert(0 if item.is_unknown else len(spans), (len(text), len(text) + len(word)))
        text += word
    return text, places


def _derivations(
    nodes: Sequence[Tree],
    places: Mapping[Tree, list[Span]],
    senses: Mapping[Tree, LexicalSense],
    at: int,
) -> tuple[Node, ...]:
    found: list[Node] = []
    for node in nodes:
        target = _hull([span for each in node.walk() for span in places.get(each, [])], at)
        children = _derivations(node.children, places, senses, target[0])
        if not node.spans:
            found.extend(children)
            continue
        source, own = _runs(node.spans, 0), _runs(places.get(node, []), 1)
        if is_untranslated(node):
            found.append(_around_unknown(node, target, places[node], children))
            continue
        sense = senses.get(node)
        basis = _BASES.get(sense.layer, Basis.TRANSFER) if sense else Basis.TRANSFER
        evidence = Evidence(sense.example, (), ()) if sense and sense.example else None
        note = sense.origin if sense else _BY_RULES
        if node["case"]:
            note += f"; its case is “{node['case']}”"
        basis = Basis.COPIED if node["copied"] else basis
        found.append(Node(basis, extent(node), target, source, own, evidence, children, note=note))
    return tuple(sorted(found, key=lambda node: node.source))


def _around_unknown(node: Tree, target: Span, own: list[Span], children: tuple[Node, ...]) -> Node:
    """A derivation that marks only the unknown word, not the English that depends on it."""
    word, start = own[0], min(node.spans)[0]
    stem = [s for s in node.spans if s[1] <= start + len(node["text"])] or node.spans
    source = _runs(stem, 0)
    unknown = Node(
        Basis.UNTRANSLATED, _hull(stem, 0), word, source, (word,), note="not in the lexicon"
    )
    return Node(
        Basis.TRANSFER,
        extent(node),
        target,
        _runs([span for span in node.spans if span not in stem], 0),
        _runs([span for span in own if span != word], 1),
        children=tuple(sorted((*children, unknown), key=lambda child: child.source)),
        note=_BY_RULES,
    )


def _hull(spans: Sequence[Span], empty_at: int) -> Span:
    return (min(spans)[0], max(spans)[1]) if spans else (empty_at, empty_at)


def _runs(spans: Sequence[Span], gap: int) -> tuple[Span, ...]:
    runs: list[Span] = []
    for start, end in sorted(spans):
        runs.append((runs.pop()[0] if runs and start - runs[-1][1] <= gap else start, end))
    return tuple(runs)
