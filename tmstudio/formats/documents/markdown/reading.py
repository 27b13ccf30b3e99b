"""The Markdown parser, and a paragraph's inline markup just as it was written."""

import re
from collections.abc import Callable, Iterator, Sequence
from html import escape
from itertools import groupby
from typing import Any

from markdown_it import MarkdownIt, rules_inline
from markdown_it.helpers import parseLinkLabel
from markdown_it.rules_inline import StateInline
from markdown_it.token import Token
from mdit_py_plugins.footnote import footnote_plugin

from tmstudio.formats.documents.codes import Markup, Piece, protected
from tmstudio.formats.documents.html.paragraphs import value_attribute
from tmstudio.formats.documents.html.tokens import lacks_value
from tmstudio.formats.documents.markdown.blocks import Blocks, add_block_rules
from tmstudio.formats.documents.markdown.fields import FIELD, tag_of
from tmstudio.formats.documents.markdown.inline import bracketed, extension, jsx
from tmstudio.text.markup.tagged import CodeKind

MAX_DEPTH = 64
# By HTML name.
EMPHASES = {"em": "italic", "strong": "bold", "s": "struck out", "mark": "highlight"}
EMPHASES |= {"ins": "underline", "sub": "subscript", "sup": "superscript"}
BREAK = Markup("<br>", "line break")

Environment = dict[str, Any]  # the page's link definitions, and whether it is MDX

_ADDRESS = rf"(?:[!#-;=?-~]|{FIELD})*(?:[\w/=#]|{FIELD})"
_KEPT = re.compile(
    rf"\[\^[^\s\[\]]+\]|(?:https?://|\bwww\.){_ADDRESS}|{FIELD}(?:/(?=\w*+[/.]\w|\w++/){_ADDRESS})?",
    re.ASCII,
)
_HTML_TAG = re.compile(r"<(/?)([a-zA-Z][\w.-]*)")
_OPTION = re.compile(r"(?i)<option(?=[\s>])")
_NEVER_SPELLED = frozenset("().-!\\ \t\r\n")  # escaped only where they stand
Rule = Callable[[StateInline, bool], bool]


def _recording(rule: Rule) -> Rule:
    """Tokens do not say how they were spelled, so note that on the last one of each match."""

    def recorded(state: StateInline, silent: bool) -> bool:
        start, count = state.pos, len(state.tokens)
        if not rule(state, silent):
            return False
        if not silent and len(state.tokens) > count:
            token, end = state.tokens[-1], state.pos
            token.meta["markup"] = state.src[start:end]
            if rule in (rules_inline.link, rules_inline.image):
                bracket = state.src.index("[", start)
                label_end = parseLinkLabel(state, bracket)
                target = state.src[label_end + 1 : end]
                # "[words]" names its target by its words, which are about to change.
                implied = state.src[bracket : label_end + 1]
                token.meta["closing"] = "]" + (implied if target in ("", "[]") else target)
        return True

    return recorded


class _Parser(MarkdownIt):
    """Addresses are only shown and written back, so any will do, as it is."""

    def normalizeLink(self, url: str) -> str:
        return url

    def normalizeLinkText(self, link: str) -> str:
        return link

    def validateLink(self, url: str) -> bool:
        return True


def _parser() -> MarkdownIt:
    parser = _Parser("commonmark", {"maxNesting": MAX_DEPTH + 2})
    parser.enable(["table", "strikethrough"])
    parser.use(footnote_plugin, inline=False, move_to_end=False).disable("footnote_ref")
    for name, rule in (
        ("backticks", rules_inline.backtick),
        ("link", rules_inline.link),
        ("image", rules_inline.image),
        ("autolink", rules_inline.autolink),
    ):
        parser.inline.ruler.at(name, _recording(rule))
    parser.inline.ruler.before("escape", "extension", extension)
    parser.inline.ruler.after("image", "bracketed", bracketed)
    parser.inline.ruler.after("html_inline", "jsx", jsx)
    add_block_rules(parser)
    return parser


_PARSER = _parser()


def blocks_of(text: str, is_mdx: bool) -> tuple[list[Token], Environment]:
    state = Blocks(text, _PARSER, is_mdx)
    _PARSER.block.tokenize(state, 0, state.lineMax)
    return state.tokens, dict(state.env)


def read_inline(text: str, environment: Environment) -> tuple[list[Piece], dict[str, str]]:
    """Its pieces, and how it spells the signs that it escapes, perhaps for its own site's sake."""
    tokens = _PARSER.inline.parse(text, _PARSER, environment, [])
    escapes = (token for token in tokens if token.type == "text_special")
    spellings = {each.content: each.markup for each in escapes if _is_sign(each.content)}
    if re.search(r"\{[{%#]", text):  # of a syntax not known here, which an escape would break
        spellings.setdefault("{", "{")
    pieces: list[Piece] = []
    for piece in _pieces(tokens):
        last = pieces[-1] if pieces else ""
        if isinstance(piece, Markup) and piece.label == "attributes" and _takes_attributes(last):
            assert isinstance(last, Markup)
            pieces[-1] = last._replace(markup=last.markup + piece.markup)
        elif piece:
            pieces.append(piece)
    return pieces, spellings


def _is_sign(text: str) -> bool:
    return len(text) == 1 and not text.isalnum() and text not in _NEVER_SPELLED


def _takes_attributes(piece: Piece) -> bool:
    return isinstance(piece, Markup) and piece.role != CodeKind.OPENING and piece != BREAK


def plain_pieces(text: str) -> list[Piece]:
    """The pieces of a text in which only fields, addresses and footnotes' marks are markup."""
    return [each if isinstance(each, str) else _field(each) for each in protected(text, _KEPT)]


def _field(markup: Markup) -> Markup:
    """A template's start and end tags are a pair, so that they cannot change places."""
    name, closes = tag_of(markup.markup)
    if not name:
        return markup
    role = CodeKind.CLOSING if closes else CodeKind.OPENING
    return markup._replace(role=role, pair=("tag", name), is_anchor=True)


def _pieces(tokens: Sequence[Token]) -> Iterator[Piece]:
    remaining = _with_texts_joined(tokens)
    for token in remaining:
        if token.type == "text":
            yield from plain_pieces(token.content)
        elif token.type == "extension" and not token.nesting:
            yield Markup(_one_line(token.markup), token.info * (token.info == "attributes"))
        elif token.type == "extension":
            role = CodeKind.OPENING if token.nesting > 0 else CodeKind.CLOSING
            label = EMPHASES.get(token.tag, token.tag)
            is_anchor = token.tag in ("image", "span", "directive")
            yield Markup(_one_line(token.markup), label, role, token.tag, is_anchor=is_anchor)
        elif token.type == "softbreak":
            yield " "
        elif token.type == "hardbreak":
            yield BREAK
        elif token.markup == "autolink":
            next(remaining)
            yield Markup(next(remaining).meta["markup"])
        elif token.type == "link_open":
            yield Markup("[", f"link to {token.attrs['href']}", CodeKind.OPENING, "link")
        elif token.type == "link_close":
            yield Markup(_one_line(token.meta["closing"]), "", CodeKind.CLOSING, "link")
        elif token.type == "image" and token.children:
            yield Markup(
                "![", f"image {token.attrs['src']}", CodeKind.OPENING, "image", is_anchor=True
            )
            yield from _pieces(token.children)
            yield Markup(_one_line(token.meta["closing"]), "", CodeKind.CLOSING, "image")
        elif token.tag in EMPHASES:
            role = CodeKind.OPENING if token.nesting > 0 else CodeKind.CLOSING
            yield Markup(token.markup, EMPHASES[token.tag], role, token.tag)
        elif token.type == "html_inline" and (name := _HTML_TAG.match(token.content)):
            role = CodeKind.CLOSING if name[1] else CodeKind.OPENING
            yield Markup(
                _one_line(token.content),
                "",
                role,
                f"<{name[2].lower()}>",
                is_anchor=" id=" in token.content or " name=" in token.content,
            )
        else:
            yield Markup(_one_line(token.meta.get("markup", token.content)))


def _with_texts_joined(tokens: Sequence[Token]) -> Iterator[Token]:
    """Escapes become part of the text around them, and an option is given the value it submits."""
    joined: list[Token] = []
    for is_text, group in groupby(tokens, lambda token: token.type in ("text", "text_special")):
        if not is_text:
            joined += group
            continue
        text = "".join(token.content for token in group)
        tag = joined[-1].content if joined and joined[-1].type == "html_inline" else ""
        if (option := _OPTION.match(tag)) and lacks_value(tag):
            value = value_attribute(escape(text, quote=False))
            joined[-1].content = option[0] + value + tag[option.end() :]
        joined.append(Token("text", "", 0, content=text))
    return iter(joined)


def _one_line(markup: str) -> str:
    return markup.replace("\n", " ")
