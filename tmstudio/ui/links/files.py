"""Asking how a file of Pharaoh links is laid out, to read it or to write it."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import islice
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QComboBox, QDialog, QDialogButtonBox, QFormLayout, QLineEdit, QWidget

from tmstudio.errors import InputError, UserError
from tmstudio.formats.memories import READABLE, ReadOptions, Skipped, read_examples
from tmstudio.formats.memories.link_files import LINKS_SUFFIXES, OWN_LINKS, guess_layout
from tmstudio.text.example import Example
from tmstudio.text.sentence import Span
from tmstudio.ui.common.files import ask_to_open
from tmstudio.ui.common.project import Project
from tmstudio.ui.common.rich_text import isolated
from tmstudio.ui.common.widgets import agree, button, dialog_buttons, label, row
from tmstudio.workbench.links.comparing import LinkFile
from tmstudio.workbench.links.export import LinkExport

_ROWS_TRIED = 200
_LINKS_SHOWN = 6
_Role = QDialogButtonBox.ButtonRole


def choose_link_file(
    parent: QWidget, project: Project, title: str, then: Callable[[Path, ReadOptions], object]
) -> None:
    """Ask for a file of links and, if it is a table, for its layout. Cancelling skips `then`."""
    for path in ask_to_open(parent, title, READABLE):
        _as_link_file(parent, project, path, lambda file: then(*file))


def choose_two_link_files(
    parent: QWidget, project: Project, then: Callable[[LinkFile, LinkFile], object]
) -> None:
    """The two may be picked together or one after the other. Cancelling skips `then`."""
    paths = ask_to_open(parent, "Two Annotators' Files, or the First", READABLE, several=True)
    if len(paths) == 1:
        paths += ask_to_open(parent, f"The File to Compare with {paths[0].name}", READABLE)
    if len(paths) > 2:
        raise UserError(f"Choose two files to compare, not {len(paths)}.")

    def ask_second(first: LinkFile) -> None:
        _as_link_file(parent, project, paths[1], partial(then, first))

    if len(paths) == 2:
        _as_link_file(parent, project, paths[0], ask_second)


def _as_link_file(
    parent: QWidget, project: Project, path: Path, then: Callable[[LinkFile], object]
) -> None:
    if path.suffix.lower() in OWN_LINKS:
        then(LinkFile(path, ReadOptions()))
    else:
        ask_link_layout(parent, project, path, lambda options: then(LinkFile(path, options)))


def ask_link_layout(
    parent: QWidget, project: Project, path: Path, then: Callable[[ReadOptions], object]
) -> None:
    """Ask how to read the links of the table at `path`. Cancelling skips `then`."""
    project.browser.ask(
        "link layout",
        partial(guess_layout, path, _with_languages(project, ReadOptions())),
        lambda guess: LinkFileDialog(parent, project, path, guess or ReadOptions(), then).open(),
    )


def offer_links(
    parent: QWidget,
    project: Project,
    files: Sequence[Path],
    linked: Callable[[Mapping[Path, ReadOptions]], object],
    plain: Callable[[Sequence[Path]], object],
) -> None:
    """Call `linked` for each file with links once it is settled, and then `plain` for the rest."""

    def ask_next(waiting: list[tuple[Path, ReadOptions]], rest: list[Path]) -> None:
        if waiting:
            path, guess = waiting[0]
            dialog = LinkFileDialog(parent, project, path, guess, lambda how: linked({path: how}))
            dialog.offer_text_alone()
            dialog.accepted.connect(lambda: ask_next(waiting[1:], rest))
            dialog.open()
        elif rest:
            plain(rest)

    def sort_out(guesses: dict[Path, ReadOptions | None]) -> None:
        ask_next(
            [(path, guess) for path, guess in guesses.items() if guess],
            [path for path, guess in guesses.items() if not guess],
        )

    def guess(path: Path) -> ReadOptions | None:
        try:
            return guess_layout(path, _with_languages(project, ReadOptions()))
        except InputError:
            return None  # the import will name the fault

    project.browser.ask(f"import {files}", lambda: {path: guess(path) for path in files}, sort_out)


def _with_languages(project: Project, options: ReadOptions) -> ReadOptions:
    source, target = project.memory.languages
    return replace(options, source_language=source, target_language=target)


class _LayoutDialog(QDialog):
    """The questions that import and export share: where links are, and how words are counted."""

    def __init__(self, parent: QWidget, title: str, intro: str, verb: str) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.place, self.counting = QComboBox(), QComboBox()
        self.place.addItems(
            ["In a third column", "In a file of their own, beside source ||| target"]
        )
        self.counting.addItems(["0, as most aligners do", "1"])
        self.buttons = dialog_buttons(self)
        self.go = self.buttons.addButton(verb, _Role.AcceptRole)
        self.go.setDefault(True)
        self.form = QFormLayout(self)
        self.form.setVerticalSpacing(10)
        self.form.addRow(label(intro, wrap=True))
        self.form.addRow("The &links are", self.place)
        self.form.addRow("Words are &counted from", self.counting)
        self.setMinimumWidth(580)

    @property
    def apart(self) -> bool:
        return self.place.currentIndex() == 1


class LinkFileDialog(_LayoutDialog):
    """Shows what the first links would join, so that a wrong choice is seen at once."""

    def __init__(
        self,
        parent: QWidget,
        project: Project,
        path: Path,
        guess: ReadOptions,
        then: Callable[[ReadOptions], object],
    ) -> None:
        intro = f"How are the word links of {path.name} laid out? Its words are split at spaces."
        super().__init__(parent, "Word Links", intro, "Read Links")
        self._project, self._path, self._then, self._closed = project, path, then, False
        self.file = QLineEdit(str(guess.links_file or ""))
        self.file.setAccessibleName("Links file")
        browse = button("&Browse…", self._browse)
        self._file_row = row(self.file, browse, margins=(0, 0))
        self.preview, self.problem = label(wrap=True), label("", "problem", wrap=True)
        for shown in (self.preview, self.problem):
            shown.setAlignment(Qt.AlignmentFlag.AlignTop)
            shown.setMinimumHeight(4 * self.fontMetrics().lineSpacing())
        self.form.insertRow(2, "Links file", self._file_row)
        self.form.addRow("First links", self.preview)
        self.form.addRow(self.problem)
        self.form.addRow(self.buttons)
        self.form.setRowVisible(self.problem, False)
        self.setTabOrder(self.place, self.file)
        self.setTabOrder(self.file, browse)
        self.place.setCurrentIndex(bool(guess.links_file))
        self.counting.setCurrentIndex(guess.count_from)
        for box in (self.place, self.counting):
            box.currentIndexChanged.connect(self._try_out)
        self.file.textChanged.connect(self._try_out)
        self._try_out()

    @property
    def options(self) -> ReadOptions:
        links = self._path.parent / self.file.text().strip() if self.apart else None
        return ReadOptions(
            tokenized=True, count_from=self.counting.currentIndex(), links_file=links
        )

    def offer_text_alone(self) -> None:
        self.text_alone = self.buttons.addButton("&Text Only", _Role.ActionRole)
        self.text_alone.clicked.connect(lambda: self._finish(ReadOptions()))

    def accept(self) -> None:
        self._finish(self.options)

    def done(self, result: int) -> None:
        self._closed = True
        super().done(result)
        self.deleteLater()

    def _finish(self, options: ReadOptions) -> None:
        self._then(options)
        super().accept()

    def _browse(self) -> None:
        for path in ask_to_open(self, "Links File", {"Links": [*LINKS_SUFFIXES, ".txt"]}):
            self.file.setText(str(path))

    def _try_out(self) -> None:
        self._file_row.setEnabled(self.apart)
        options = _with_languages(self._project, self.options)
        self._project.browser.ask(
            "link preview", partial(_preview, self._path, options), self._show
        )

    def _show(self, outcome: tuple[str, bool]) -> None:
        if not self._closed:
            text, readable = outcome
            (self.preview if readable else self.problem).setText(text)
            self.form.setRowVisible(self.preview, readable)
            self.form.setRowVisible(self.problem, not readable)
            self.go.setEnabled(readable)


def _preview(path: Path, options: ReadOptions) -> tuple[str, bool]:
    """The first links in words, or what is wrong; and whether the first rows could be read."""
    if options.links_file == path.parent:
        return "Choose the file that holds the links.", False
    try:
        rows = list(islice(read_examples(path, options), _ROWS_TRIED))
    except InputError as error:
        return str(InputError(Path(error.file).name, error.place, error.cause)), False
    for example in rows:
        if not isinstance(example, Skipped) and example.annotation.links:
            return _in_words(example), True
    return "The first rows have no links there. Are they in a file of their own?", True


def _in_words(example: Example) -> str:
    def words(text: str, spans: tuple[Span, ...]) -> str:
        return isolated(" ".join(text[start:end] for start, end in spans)[:30])

    source, target = example.source.plain, example.target.plain
    return "  ·  ".join(
        f"{words(source, link.source)}\u00a0↔\u00a0{words(target, link.target)}"
        for link in example.annotation.links[:_LINKS_SHOWN]
    )


def ask_link_export(parent: QWidget, out: Path) -> LinkExport | None:
    links = out.with_suffix(".links")
    intro = f"{out.name} will hold the examples with spaces between words, and their checked links."
    dialog = _LayoutDialog(parent, "Export Word Links", intro, "Export")
    dialog.place.setItemText(1, f"In {links.name}, beside source ||| target")
    unchecked = QComboBox()
    unchecked.addItems(["Go without links", "Get predicted links", "Are left out"])
    dialog.form.addRow("&Unchecked examples", unchecked)
    dialog.form.addRow(dialog.buttons)
    accepted, choice = dialog.exec(), unchecked.currentIndex()
    options = LinkExport(
        links if dialog.apart else None,
        dialog.counting.currentIndex(),
        predicted=choice == 1,
        only_checked=choice == 2,
    )
    dialog.deleteLater()
    if accepted and options.links_file and links.exists():
        accepted = agree(parent, f"{links.name} already exists. Replace it?", "Replace")
    return options if accepted else None
