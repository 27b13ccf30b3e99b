"""Japanese, cut into short units and tagged by Sudachi."""

import threading
from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import Any

from tmstudio.text.analysers.columns import Headword
from tmstudio.text.analysers.hepburn import romanise
from tmstudio.text.analysers.ideographic import IdeographicAnalyser
from tmstudio.text.analysers.models import loaded_once, package_file, pos_table
from tmstudio.text.analysers.patterns import CACHED_WORDS
from tmstudio.text.sentence import PartOfSpeech, fold

# UniDic's classes and subclasses, of which the subclass decides. Any other label means a noun.
_POS_OF_LABEL = pos_table(
    PROPN="固有名詞",
    VERB="動詞",
    AUX="助動詞 助動詞語幹",
    ADJ="形容詞 形状詞",
    ADV="副詞",
    PRON="代名詞",
    DET="連体詞",
    ADP="助詞",
    CCONJ="接続詞",
    SCONJ="接続助詞 準体助詞",
    PART="終助詞 接頭辞 形状詞的 形容詞的 動詞的",
    NUM="数詞",
    INTJ="感動詞",
    SYM="補助記号",
)
_PARTICLE_READINGS = {"は": "wa", "へ": "e"}

_thread = threading.local()


@loaded_once
def _dictionary() -> Any:
    from sudachipy import Dictionary

    return Dictionary(dict=package_file("sudachidict_core", "resources/system.dic"))


def _morphemes(text: str) -> Any:
    if not hasattr(_thread, "tokenizer"):  # a tokenizer serves one thread only
        _thread.tokenizer = _dictionary().create("A")
    return _thread.tokenizer.tokenize(text)


class Japanese(IdeographicAnalyser):
    def _starts(self, text: str) -> Iterable[int]:
        return [word.begin() for word in _morphemes(text)]

    def _look_up(self, text: str) -> Iterator[tuple[int, int, Headword]]:
        after_te = False
        for word in _morphemes(text):
            entry = _entry(
                word.part_of_speech_id(), word.dictionary_form(), word.reading_form(), after_te
            )
            after_te = entry.pos == PartOfSpeech.SCONJ and entry.lemma in ("て", "で")
            yield word.begin(), word.end(), entry

    def _foreign_entry(self, word: str) -> Headword:
        return Headword(PartOfSpeech.NOUN, fold(word), romanise(word))


@lru_cache(CACHED_WORDS)
def _entry(label_id: int, lemma: str, kana: str, after_te: bool) -> Headword:
    word_class, subclass, *_ = _dictionary().pos_of(label_id)
    pos = _POS_OF_LABEL.get(subclass) or _POS_OF_LABEL.get(word_class, PartOfSpeech.NOUN)
    if after_te and pos == PartOfSpeech.VERB and subclass == "非自立可能":  # as いる in 読んでいる
        pos = PartOfSpeech.AUX
    if pos == PartOfSpeech.ADP and lemma in _PARTICLE_READINGS:
        return Headword(pos, lemma, _PARTICLE_READINGS[lemma])
    return Headword(pos, fold(lemma), "" if pos == PartOfSpeech.SYM else romanise(kana or lemma))
