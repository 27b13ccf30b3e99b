"""Translating one sentence with the model, led by the examples that come with the question."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np

from tmstudio.neural.beam import Hypothesis, Step, beam_search
from tmstudio.neural.datastore import NEAREST, Datastore, Traced, histories, mixed
from tmstudio.neural.gate import Rehearsal
from tmstudio.neural.pieces import piece_ends
from tmstudio.neural.questions import Candidate, Neighbour, Question
from tmstudio.neural.spelling import TokenSpeller
from tmstudio.neural.states import Pair, StateCache, quantized
from tmstudio.neural.translator import Translator
from tmstudio.search.arrays import Array


class Decoder:
    def __init__(self, translator: Translator, cache: Path) -> None:
        self._translator = translator
        [states] = translator.states([("", translator.target_tokens(""))])
        self._cache = StateCache(cache, states.shape[1])

    def prepare(self, pairs: Sequence[Pair]) -> None:
        """Keep the states of these examples on disk."""
        self._cache.look_for_shards()
        if due := [pair for pair in dict.fromkeys(pairs) if self._cache.get(pair) is None]:
            self._cache.save(due, self._states(due))

    def _states(self, pairs: Sequence[Pair]) -> list[Array]:
        tokens = self._translator.target_tokens
        return [*map(quantized, self._translator.states([(s, tokens(t)) for s, t in pairs]))]

    def _datastore(self, neighbours: Sequence[Neighbour]) -> Datastore:
        """An example without states, such as one just confirmed, gets them now."""
        self._cache.look_for_shards()
        translator, pairs = self._translator, [(each.source, each.target) for each in neighbours]
        tokens = {pair: translator.target_tokens(pair[1]) for pair in pairs}
        cached = ((pair, self._cache.get(pair)) for pair in tokens)
        states = {pair: s for pair, s in cached if s is not None and len(s) == len(tokens[pair])}
        due = [pair for pair in tokens if pair not in states]
        for pair, found in zip(due, self._states(due), strict=True):
            self._cache.remember(pair, found)
            states[pair] = found
        ends = (piece_ends(translator.pieces(tokens[pair]), pair[1]) for pair in pairs)
        traced = [Traced(tokens[p], own, states[p]) for p, own in zip(pairs, ends, strict=True)]
        return Datastore(neighbours, traced)

    def rehearse(self, question: Question, target: str) -> Rehearsal | None:
        """What the gate would have seen, had the model written `target`."""
        store, tokens = self._datastore(question.neighbours), self._translator.target_tokens(target)
        if len(store) < NEAREST:
            return None
        [(states, log_probs)] = self._translator.scores(question.source, [tokens])
        votes, right = store.votes(states, histories(tokens)[:-1], log_probs), np.array(tokens)
        model = log_probs[np.arange(len(right)), right]
        return Rehearsal(votes.signs, votes.tokens == right[:, None], model)

    def translate(self, question: Question, weights: Array) -> list[Candidate]:
        """The beam's translations, and the rivals. A source that is too long gets none."""
        translator = self._translator
        if not translator.fits(question.source):
            return []
        store = self._datastore(question.neighbours)

        def steps(states: Array, pasts: Array, log_probs: Array) -> list[Step]:
            if not store:
                return [Step(row, *[np.zeros(0, int)] * 3) for row in log_probs]
            votes = store.votes(states, pasts, log_probs)
            log_probs, shares = mixed(votes, log_probs, weights)
            return [*map(Step, log_probs, votes.entries, votes.tokens, shares[:, 1:])]

        def advance(beam: Sequence[Hypothesis]) -> list[Step]:
            targets = [each.tokens for each in beam]
            states, log_probs = stepper([each.parent for each in beam], targets)
            return steps(states, np.array([histories(each)[-1] for each in targets]), log_probs)

        speller, found = TokenSpeller(translator, question, store), []
        if not question.only_rivals:
            stepper = translator.stepper(question.source)
            ended = beam_search(advance, translator.end, translator.longest_target(question.source))
            found = [speller.spell(each.tokens, each.steps) for each in ended]
        texts = [text for text in question.rivals if all(text != each.text for each in found)]
        rivals = [translator.target_tokens(text) for text in texts]
        scored = translator.scores(question.source, rivals)
        for text, tokens, (states, log_probs) in zip(texts, rivals, scored, strict=True):
            found.append(
                speller.spell(tokens, steps(states, histories(tokens)[:-1], log_probs), text)
            )
        return [each for each in found if each.text]
