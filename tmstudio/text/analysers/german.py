"""German, tagged by HanTa."""

from tmstudio.text.analysers.analyser import Analyser
from tmstudio.text.analysers.hanover import HanoverModel
from tmstudio.text.analysers.lemmas import lemma_of
from tmstudio.text.analysers.models import loaded_once, tag_table
from tmstudio.text.sentence import Tag, fold

# The labels are those of the Stuttgart-Tübingen tag set. Any other is a noun's.
_TAGS = tag_table(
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

    def _tag(self, words: list[str]) -> list[tuple[Tag, str]]:
        tags = [_TAGS.get(label, Tag.NOUN) for label in _model().labels(words)]
        return [(tag, _lemma(word, tag)) for word, tag in zip(words, tags, strict=True)]


def _lemma(word: str, tag: Tag) -> str:
    if tag == Tag.PROPN:
        return fold(word)
    return lemma_of(word if tag == Tag.NOUN else word.lower(), "de")
