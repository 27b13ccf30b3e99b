"""The commands that change the selected words and links."""

from collections.abc import Callable
from functools import partial

import regex
from PySide6.QtWidgets import QMenu, QWidget

from tmstudio.text.annotating import AnnotatedPair, ends
from tmstudio.text.link import Maker
from tmstudio.text.sentence import PartOfSpeech
from tmstudio.ui.common.project import Project
from tmstudio.ui.common.widgets import menu_text
from tmstudio.ui.links.board import Board
from tmstudio.ui.links.editor import Editor

_POS_NAMES = {
    PartOfSpeech.NOUN: "&noun",
    PartOfSpeech.PROPN: "p&roper noun",
    PartOfSpeech.VERB: "&verb",
    PartOfSpeech.AUX: "au&xiliary",
    PartOfSpeech.ADJ: "ad&jective",
    PartOfSpeech.ADV: "&adverb",
    PartOfSpeech.PRON: "&pronoun",
    PartOfSpeech.DET: "&determiner",
    PartOfSpeech.ADP: "adp&osition",
    PartOfSpeech.CCONJ: "&coordinator",
    PartOfSpeech.SCONJ: "&subordinator",
    PartOfSpeech.PART: "par&ticle",
    PartOfSpeech.NUM: "nu&mber",
    PartOfSpeech.INTJ: "&interjection",
    PartOfSpeech.PUNCT: "p&unctuation",
    PartOfSpeech.SYM: "s&ymbol",
    PartOfSpeech.X: "un&known",
}
_CONTEXT = 15  # characters shown on each side of a place to split


class Edits:
    def __init__(self, project: Project, board: Board, editor: Editor, owner: QWidget) -> None:
        self._project, self._board, self._editor, self._owner = project, board, editor, owner

    def toggle_link(self) -> None:
        annotated, block = self._board.annotated, self._board.block
        if block <= annotated.pairs.keys():
            self._apply("unlinking", annotated.unlink(block))
        else:
            self._apply("linking", annotated.link(block))

    def toggle_sure(self) -> None:
        annotated, block = self._board.annotated, self._board.block
        sure = all(pair in annotated.pairs and not annotated.pairs[pair].sure for pair in block)
        self._apply(f"a {'sure' if sure else 'possible'} link", annotated.link(block, sure=sure))

    def confirm(self) -> None:
        annotated = self._board.annotated
        pairs = annotated.pairs_of(self._board.words)
        guessed = [pair for pair in pairs if annotated.pairs[pair].maker == Maker.PREDICTOR]
        self._apply("keeping links", annotated.link(guessed))
        self.go_to_doubt()

    def go_to_doubt(self) -> None:
        """Go through the predicted links, from the least certain."""
        board = self._board
        guessed = [
            pair for pair, link in board.annotated.pairs.items() if link.maker == Maker.PREDICTOR
        ]
        guessed.sort(key=lambda pair: (0 if board.heat is None else board.heat[pair], pair))
        if guessed:
            place = guessed.index(board.cell) + 1 if board.cell in guessed else 0
            board.go_to(*reversed(ends(guessed[place % len(guessed)])))
        else:
            self._project.said.emit("No predicted link is left in this example.")

    def unlink_words(self) -> None:
        annotated = self._board.annotated
        self._apply("unlinking", annotated.unlink(annotated.pairs_of(self._board.words)))

    def toggle_alone(self) -> None:
        annotated, words = self._board.annotated, self._board.words
        self._apply(
            "“no counterpart”", annotated.mark_alone(words, alone=not words <= annotated.alone)
        )

    def merge(self) -> None:
        self._apply("merging words", self._board.annotated.merge(self._board.word))

    def split(self) -> None:
        word = self._board.word
        text = self._board.annotated.token(word).text
        places = [letter.start() for letter in regex.finditer(r"\X", text) if letter[0].strip()][1:]
        choices = {
            at: menu_text(f"{text[:at][-_CONTEXT:]}  |  {text[at:][:_CONTEXT]}") for at in places
        }
        if choices:
            self._choose(
                "splitting a word", choices, lambda annotated, at: annotated.split(word, at)
            )
        else:
            self._project.said.emit("A word of one letter cannot be split.")

    def change_pos(self) -> None:
        word = self._board.word
        choices = {int(pos): f"{name}\t{pos.name.lower()}" for pos, name in _POS_NAMES.items()}
        self._choose(
            "a part of speech",
            choices,
            lambda annotated, pos: annotated.set_pos(word, PartOfSpeech(pos)),
        )

    def _choose(
        self,
        title: str,
        choices: dict[int, str],
        edit: Callable[[AnnotatedPair, int], AnnotatedPair],
    ) -> None:
        menu, example = QMenu(self._owner), self._editor.example

        def chosen(value: int) -> None:
            if self._editor.ready and self._editor.example is example:
                self._apply(title, edit(self._board.annotated, value))
                self._editor.predict_again()

        for value, text in choices.items():
            menu.addAction(text, partial(chosen, value))
        menu.aboutToHide.connect(menu.deleteLater)
        menu.popup(self._owner.mapToGlobal(self._owner.rect().center()))
        menu.setActiveAction(menu.actions()[0])

    def _apply(self, title: str, annotated: AnnotatedPair) -> None:
        self._editor.edit(title, annotated)
        self._board.clear_group()
