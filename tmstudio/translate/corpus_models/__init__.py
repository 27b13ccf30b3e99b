"""The statistical models learned from a memory: fluency, wording, word order and spelling."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from typing import Self

from tmstudio.progress import Progress, silent
from tmstudio.search.arrays import Array, Arrays, nest, part
from tmstudio.search.corpus import Corpus
from tmstudio.translate.corpus_models.cognate_model import CognateModel
from tmstudio.translate.corpus_models.fluency_model import FluencyModel
from tmstudio.translate.corpus_models.form_model import FormModel
from tmstudio.translate.corpus_models.lexical_model import LexicalModel
from tmstudio.translate.corpus_models.reordering_model import ReorderingModel

_MOST_WORDS_READ = 3_000_000  # older examples enlarge the language model but hardly improve it


@dataclass
class CorpusModels:
    fluency: FluencyModel
    wording: LexicalModel
    lemma_wording: LexicalModel  # of the codes that `CorpusSide.first_forms` gives
    structure: ReorderingModel
    cognates: CognateModel
    forms: FormModel

    @classmethod
    def learn(cls, corpus: Corpus, rows: Array, progress: Progress = silent) -> Self:
        progress("Learning word order", 0)
        with ThreadPoolExecutor(1) as beside:  # it is one long compiled loop
            structure = beside.submit(ReorderingModel.learn, corpus, rows)
            cognates = CognateModel.learn(corpus, rows)
            fluency, wording, of_lemmas = FluencyModel.empty(), LexicalModel(), LexicalModel()
            newer_words = corpus.target.words.lengths[rows][::-1].cumsum()[::-1]
            fluency.add(corpus.target, rows[newer_words <= _MOST_WORDS_READ])
            wording.add(corpus, rows)
            of_lemmas.add(corpus, rows, by_lemma=True)
            progress("Learning word order", 0.5)
            forms = FormModel.learn(corpus, rows, fluency)
        return cls(fluency, wording, of_lemmas, structure.result(), cognates, forms)

    def add(self, corpus: Corpus, rows: Array) -> None:
        self.fluency.add(corpus.target, rows)
        self.wording.add(corpus, rows)
        self.lemma_wording.add(corpus, rows, by_lemma=True)
        self.forms.forget()

    def to_arrays(self) -> Arrays:
        return nest(**{name: model.to_arrays() for name, model in vars(self).items()})

    @classmethod
    def from_arrays(cls, arrays: Arrays) -> Self:
        fluency = FluencyModel.from_arrays(part(arrays, "fluency"))
        return cls(
            fluency,
            LexicalModel.from_arrays(part(arrays, "wording")),
            LexicalModel.from_arrays(part(arrays, "lemma_wording")),
            ReorderingModel.from_arrays(part(arrays, "structure")),
            CognateModel.from_arrays(part(arrays, "cognates")),
            FormModel.from_arrays(part(arrays, "forms"), len(fluency.ngrams.shapes)),
        )
