"""German, tagged by HanTa."""

from functools import lru_cache

from tmstudio.text.analysers.analyser import Analyser
from tmstudio.text.analysers.columns import Headword
from tmstudio.text.analysers.hanover import HanoverModel
from tmstudio.text.analysers.lemmas import lemma_of
from tmstudio.text.analysers.models import loaded_once, pos_table
from tmstudio.text.analysers.patterns import CACHED_WORDS
from tmstudio.text.sentence import PartOfSpeech, fold

# The labels are those of the Stuttgart-Tübingen tag set. Any other label means a noun.
_POS_OF_LABEL = pos_table(
    PROPN="NE FM XY",
    VERB="VV(FIN) VV(PP) VV(INF) VV(IZU) VV(IMP)",
    AUX="VA(FIN) VA(INF) VA(PP) VA(IMP) VM(FIN) VM(INF) VM(PP)",
    ADJ="ADJ(A) ADJ(D)",
    ADV="ADV PROAV PWAV",
    PRON="PIS PRF PPER PDS PRELS PWS PPOSS",
    DET="ART PPOSAT PDAT PIAT PWAT PRELAT",
    ADP="APPR APPRART APPO APZR PTKVZ KOKOM",
    CCONJ="KON",
    SCONJ="KOUS KOUI",
    PART="PTKZU PTKNEG PTKA",
    NUM="CARD",
    INTJ="ITJ PTKANT",
)

_model = loaded_once(lambda: HanoverModel("morphmodel_ger.pgz"))


class German(Analyser):
    has_tagger = True

    def _tag(self, words: list[str]) -> list[Headword]:
        return [*map(_tagged, words, _model().labels(words))]


@lru_cache(CACHED_WORDS)
def _tagged(word: str, label: str) -> Headword:
    pos = _POS_OF_LABEL.get(label, PartOfSpeech.NOUN)
    if pos == PartOfSpeech.PROPN:
        return Headword.of(word, pos, fold(word))
    return Headword.of(
        word, pos, lemma_of(word if pos == PartOfSpeech.NOUN else word.lower(), "de")
    )
