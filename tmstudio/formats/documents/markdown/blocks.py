"""The blocks that documentation sites add to CommonMark, as rules for its parser.

Text that a rule finds within a line becomes a "text" or "plain" token, with its place in `meta`.
"""

import re
from bisect import bisect_right

import regex
from markdown_it import MarkdownIt, rules_block
from markdown_it.rules_block import StateBlock

from tmstudio.formats.documents.markdown.fields import FIELD, VERBATIM_TAGS, tag_of
from tmstudio.formats.documents.markdown.markers import (
    COMPONENT,
    DIRECTIVE,
    FIELDS_ALONE,
    KEPT_BLOCKS,
    LABEL,
    MODULE_CODE,
    Body,
    holds_prose,
    markers,
)

_FIELD = re.compile(FIELD)
_BRANCHES = {"else", "elsif", "elif", "when", "assign", "set", "break", "continue"}
_DEFINITION = re.compile(r"[:~][ \t]++(?=\S)")
_OPTION = re.compile(r":[\w-]++:(?:\s|$)")
_ROW = re.compile(rf"(?:{FIELD}[ \t]*+)*+\|")
_CELL = re.compile(r"(?:\\.|`[^`\n]*+`|[^|])++")
_CLOSES_CONTAINER = re.compile(r"(?::{3,}+|/{3,}+)\s*+$")
_RAW_HTML = re.compile(r"(?i)<(?:[!?]|pre|script|style|textarea)")


class Blocks(StateBlock):
    """The parser's state, for text whose fields are masked."""

    def __init__(self, text: str, parser: MarkdownIt, is_mdx: bool) -> None:
        super().__init__(text, parser, {"is_mdx": is_mdx, "references": {}}, [])
        self._has_indented_code = not is_mdx
        self._line_starts = list(self.bMarks)
        self._unclosed: set[str] = set()
        self.paired_tags: set[str] = set()
        self.end_tags: dict[int, int] = {}  # the line of each, by the line of its start tag
        opened: dict[str, int] = {}
        for field in _FIELD.finditer(text):
            (name, closes), line = tag_of(field[0]), self.line_of(field.start())
            if not closes:
                opened[name] = line
                continue
            self.paired_tags.add(name)
            if name in opened and (start := opened.pop(name)) < line:
                self.end_tags[start] = line

    def is_code_block(self, line: int) -> bool:
        return self._has_indented_code and super().is_code_block(line)

    def start_of(self, line: int) -> int:
        return self.bMarks[line] + self.tShift[line]

    def text_of(self, line: int) -> str:
        return self.src[self.start_of(line) : self.eMarks[line]]

    def line_of(self, position: int) -> int:
        return bisect_right(self._line_starts, position) - 1

    def closing_line(self, closing: regex.Pattern[str], position: int) -> int | None:
        found = None if closing.pattern in self._unclosed else closing.search(self.src, position)
        if found is None:
            self._unclosed.add(closing.pattern)
        return None if found is None else self.line_of(found.start())

    def offer(self, kind: str, start: int, end: int, note: str = "") -> None:
        text = self.src[start:end]
        start, text = start + len(text) - len(text.lstrip()), text.strip()
        if text:
            token, line = self.push(kind, "", 0), self.line_of(start)
            token.content, token.info, token.map = text, note, [line, line + 1]
            token.meta["column"] = start - self._line_starts[line]

    def indented_end(self, line: int, end: int, indent: int) -> int:
        while line < end and (self.isEmpty(line) or self.sCount[line] >= indent):
            line += 1
        return line

    def contain(self, kind: str, start: int, end: int, indent: int) -> None:
        """Read these lines as blocks, whose margin is at `indent`."""
        outer = self.blkIndent, self.lineMax
        self.blkIndent, self.lineMax, self.line = indent, end, start
        self.push(kind, "", 1).map = [start, end]
        self.md.block.tokenize(self, start, end)
        self.push(kind, "", -1)
        self.blkIndent, self.lineMax = outer


def add_block_rules(parser: MarkdownIt) -> None:
    interrupts = {"alt": ["paragraph", "reference", "blockquote"]}
    ruler = parser.block.ruler
    for rule in _kept_block, _field_line, _marker_line, _definition:
        ruler.before("table", rule.__name__, rule, interrupts)  # type: ignore[arg-type]
    ruler.after("table", "row", _row, {"alt": ["paragraph"]})  # type: ignore[arg-type]
    ruler.at("html_block", _html_block, interrupts)  # type: ignore[arg-type]
    # Most parsers but CommonMark's take a link's definition straight after a paragraph.
    ruler.at("reference", rules_block.reference, {"alt": ["paragraph"]})


def _kept_block(state: Blocks, line: int, end: int, silent: bool) -> bool:
    """Formulas, comments, and the imports and exports of MDX."""
    start, last = state.start_of(line), None
    if state.is_code_block(line):
        return False
    if not (silent or state.level) and MODULE_CODE.match(state.src, start):
        state.env["is_mdx"], last = True, line
        while last + 1 < end and not (
            state.isEmpty(last + 1) and state.sCount[min(last + 2, end)] == 0
        ):
            last += 1
    for opening, closing in KEPT_BLOCKS if state.src[start] in "$\\-%{" else ():
        if match := opening.match(state.src, start):
            last = state.closing_line(closing, match.end())
            break
    if last is None or last >= end:
        return False
    if not silent:
        state.line = last + 1
    return True


def _field_line(state: Blocks, line: int, end: int, silent: bool) -> bool:
    """Template fields on a line of their own, unless a sentence runs through them."""
    match = FIELDS_ALONE.match(state.src, state.start_of(line))
    if not match or state.is_code_block(line):
        return False
    tags = [tag_of(field) for field in _FIELD.findall(match[0])]
    if not any(name in state.paired_tags or name in _BRANCHES for name, _ in tags):
        before = state.text_of(line - 1).rstrip()[-1:] if silent else ""
        after = state.text_of(line + 1)[:1] if line + 1 < end else ""
        if before.isalnum() or before == "," or after.islower():
            return False
    if silent:
        return True
    state.line = line + 1
    (name, _), last = tags[-1], state.end_tags.get(line, end)
    if last < end and name in VERBATIM_TAGS:
        state.line = last + 1
    elif last < end and name != "raw" and not state.isEmpty(line + 1):
        _read_indented(state, line, end)
    return True


def _marker_line(state: Blocks, line: int, end: int, silent: bool) -> bool:
    start = state.start_of(line)
    if state.is_code_block(line) or state.src[start].isalnum():
        return False
    for marker in markers(state.env["is_mdx"]):
        if (marker.interrupts or not silent) and (match := marker.pattern.match(state.src, start)):
            break
    else:
        return False
    last = state.line_of(match.end())
    if last >= end or silent:
        return last < end
    state.line = last + 1
    directive = DIRECTIVE.match(match[0]) if marker.body == Body.DIRECTIVE else None
    groups = {kind for kind in ("text", "plain") if match.groupdict().get(kind)}
    if directive is None or holds_prose(directive):
        for kind in groups:
            state.offer(kind, *match.span(kind), marker.note)
        head = min((match.start(kind) for kind in groups), default=match.end())
        for label in LABEL.finditer(state.src, start, head) if match[0][0] in "<:" else ():
            state.offer("plain", *label.span("plain"), label[0].partition("=")[0])
    if directive:
        _read_directive(state, directive, end)
    elif marker.body == Body.INDENTED and not match[0].rstrip().endswith("/>"):
        _read_indented(state, line, end)
    elif marker.body == Body.KEPT and _has_settings(state, line, end):
        state.line = state.indented_end(line + 1, end, state.sCount[line] + 1)
    return True


def _has_settings(state: Blocks, line: int, end: int) -> bool:
    return line + 1 < end and bool(re.match(r"[\w-]+:", state.text_of(line + 1)))


def _read_indented(state: Blocks, marker: int, end: int) -> None:
    first, margin = state.skipEmptyLines(state.line), state.sCount[marker]
    if first < end and state.sCount[first] > margin:
        indent = min(state.sCount[first], margin + 4)
        state.contain("container", first, state.indented_end(first, end, indent), indent)


def _read_directive(state: Blocks, directive: regex.Match[str], end: int) -> None:
    fence, first = directive["fence"], state.line

    def next_line(mark: str, line: int) -> int:
        while line < end and not (
            (text := state.text_of(line).rstrip()).startswith(mark) and not text.strip(mark[0])
        ):
            line += 1
        return line

    if first < end and state.text_of(first).rstrip() == "---":
        first = min(next_line("---", first + 1) + 1, end)
    while first < end and _OPTION.match(state.text_of(first)):
        first = state.indented_end(first + 1, end, state.sCount[first] + 1)
    state.line = first
    if fence[0] != ":" or not holds_prose(directive):
        last = next_line(fence, first)
        if holds_prose(directive):
            state.contain("container", first, last, state.blkIndent)
        state.line = min(last + 1, end)


def _definition(state: Blocks, line: int, end: int, silent: bool) -> bool:
    """The definition of a term on the line or lines before it."""
    match = _DEFINITION.match(state.src, state.start_of(line))
    if not match or state.is_code_block(line) or not line:
        return False
    if silent:
        return True
    outer = state.tShift[line], state.sCount[line]
    indent = state.sCount[line] + min(len(match[0].expandtabs(4)), 4)
    last = state.indented_end(line + 1, end, indent)
    # A line that is not indented goes on with the definition, unless it is the next term.
    following = last
    while following < end and state.text_of(following)[:1].isalnum():
        following += 1
    is_term = following < end and _DEFINITION.match(state.text_of(following))
    if not (is_term or state.isEmpty(last - 1)):
        last = following
    state.tShift[line], state.sCount[line] = outer[0] + len(match[0]), indent
    state.contain("definition", line, last, indent)
    state.tShift[line], state.sCount[line] = outer
    return True


def _row(state: Blocks, line: int, end: int, silent: bool) -> bool:
    """A table's row with no header straight above it, as in a template's loop or a grid table."""
    match = _ROW.match(state.src, state.start_of(line))
    if not match or state.is_code_block(line):
        return False
    if not silent:
        for cell in _CELL.finditer(state.src, match.end(), state.eMarks[line]):
            if cell[0].strip(" \t-=:+"):
                state.offer("text", *cell.span())
        state.line = line + 1
    return True


def _html_block(state: Blocks, line: int, end: int, silent: bool) -> bool:
    """As in CommonMark, but it is no component, and ends with the container that it is in."""
    start = state.start_of(line)
    if state.src[start] != "<" or COMPONENT.match(state.src, start):
        return False
    if not (silent or _RAW_HTML.match(state.src, start)):
        texts = ((n, state.text_of(n)) for n in range(line + 1, end))
        end = next((n for n, text in texts if not text or _CLOSES_CONTAINER.match(text)), end)
    return rules_block.html_block(state, line, end, silent)
