"""A sequence-to-sequence model, with the decoder states that transformers does not give out."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress

import numpy as np
import torch

from tmstudio.neural.folder import Layout, ModelFolder
from tmstudio.neural.loading import load_model, load_tokenizer
from tmstudio.neural.prompts import prompt_for
from tmstudio.search.arrays import Array

MOST_TOKENS = 400  # of a source or a target; these models were trained on 512 at most
_TOKENS_IN_A_BATCH = 800

Tokens = Sequence[int]
Stepper = Callable[[list[int], Sequence[Tokens]], tuple[Array, Array]]
"""Takes targets, and for each the place in the last call of the one that it continues by a token.
Gives the decoder's state after each, and the log probability of every next token."""


class _NoScoresNeeded(Exception):
    pass


class Translator:
    def __init__(self, folder: ModelFolder, source: str, target: str) -> None:
        torch.set_grad_enabled(False)
        self._tokenizer = load_tokenizer(folder)
        vocabulary = self._tokenizer.get_vocab()
        if folder.layout == Layout.M2M100:
            vocabulary |= self._tokenizer.lang_token_to_id
        self._prompt = prompt_for(folder, vocabulary, source, target)
        if folder.layout == Layout.M2M100:
            self._tokenizer.tgt_lang = self._prompt.target_token.strip("_")
        self._model = load_model(folder)
        self._source_start, self._start = (
            [vocabulary[token]] if token else [] for token in self._prompt[1:]
        )
        self._start.insert(0, self._model.config.decoder_start_token_id)
        self.end, self.unknown = self._tokenizer.eos_token_id, self._tokenizer.unk_token_id
        self._pad = self._tokenizer.pad_token_id
        self._never = sorted(set(self._tokenizer.all_special_ids) - {self.end, self.unknown})
        positions = getattr(self._model.config, "max_position_embeddings", MOST_TOKENS + 2)
        self._most = min(MOST_TOKENS, positions - 2)
        self._watch_states(folder.layout)

    def _watch_states(self, layout: Layout) -> None:
        """A state is the input of the last feed-forward layer, as in Khandelwal et al. (2021)."""
        decoder = self._model.get_decoder()
        is_t5 = layout == Layout.T5
        layer = decoder.block[-1].layer[-1].DenseReluDense if is_t5 else decoder.layers[-1].fc1
        self._state, self._needs_scores = torch.empty(0), True

        def keep(_: object, inputs: tuple[torch.Tensor, ...]) -> None:
            self._state = inputs[0]
            if not self._needs_scores:
                raise _NoScoresNeeded

        layer.register_forward_pre_hook(keep)

    def source_tokens(self, text: str) -> list[int]:
        """Without the prompt and the end mark."""
        return list(self._tokenizer(text, add_special_tokens=False).input_ids)

    def target_tokens(self, text: str) -> list[int]:
        """With the end mark. Those past the model's limit are left out."""
        tokens = self._tokenizer(text_target=text, add_special_tokens=False).input_ids
        return [*tokens, self.end][: self._most]

    def pieces(self, tokens: Tokens) -> list[str | None]:
        """Each token's text, with its space. None for an unknown one, and "" for the end mark."""
        texts = self._tokenizer.convert_ids_to_tokens(list(tokens))
        special = {self.end: "", self.unknown: None}
        return [
            special.get(token, (text or "").replace("▁", " "))
            for token, text in zip(tokens, texts, strict=True)
        ]

    def fits(self, source: str) -> bool:
        return len(self.source_tokens(self._prompt.prefix + source)) < self._most

    def _encoded(self, source: str) -> list[int]:
        tokens = self.source_tokens(self._prompt.prefix + source)[: self._most]
        return [*self._source_start, *tokens, self.end]

    def _padded(self, rows: Sequence[Tokens]) -> tuple[torch.Tensor, torch.Tensor]:
        width = max(map(len, rows))
        tokens = torch.tensor([[*row, *[self._pad] * (width - len(row))] for row in rows])
        return tokens, torch.arange(width) < torch.tensor([[len(row)] for row in rows])

    def states(self, pairs: Sequence[tuple[str, Tokens]]) -> list[Array]:
        """For each source and target, the decoder's state before each of the target's tokens."""
        found: dict[int, Array] = {}
        for batch in _batches([len(target) for _, target in pairs]):
            forced = self._force([pairs[n] for n in batch], scores=False)
            found |= {n: states for n, (states, _) in zip(batch, forced, strict=True)}
        return [found[n] for n in range(len(pairs))]

    def scores(self, source: str, targets: Sequence[Tokens]) -> list[tuple[Array, Array]]:
        """For each target its states, and at each of them every token's log probability."""
        return self._force([(source, target) for target in targets], scores=True) if targets else []

    def _force(
        self, pairs: Sequence[tuple[str, Tokens]], *, scores: bool
    ) -> list[tuple[Array, Array]]:
        places = {source: n for n, source in enumerate(dict(pairs))}
        sources, mask = self._padded([*map(self._encoded, places)])
        encoded = self._model.get_encoder()(input_ids=sources, attention_mask=mask.long())[0]
        rows = [places[source] for source, _ in pairs]
        targets, _ = self._padded([[*self._start, *target[:-1]] for _, target in pairs])
        self._needs_scores, logits = scores, torch.zeros(*targets.shape, 1)
        with suppress(_NoScoresNeeded):
            logits = self._model(
                encoder_outputs=(encoded[rows],),
                attention_mask=mask[rows].long(),
                decoder_input_ids=targets,
                use_cache=False,
            ).logits
        self._needs_scores, first = True, len(self._start) - 1
        states = self._state.reshape(*targets.shape, -1)
        return [
            (states[n, own].numpy(), logits[n, own].log_softmax(1).numpy())
            for n, (_, target) in enumerate(pairs)
            for own in [slice(first, first + len(target))]
        ]

    def longest_target(self, source: str) -> int:
        return min(self._most, 3 * len(self._encoded(source)) + 10)

    def stepper(self, source: str) -> Stepper:
        """For decoding that source. The first call takes one empty target."""
        encoded = self._model.get_encoder()(input_ids=torch.tensor([self._encoded(source)]))[0]
        cache, count = None, 1

        def step(parents: list[int], targets: Sequence[Tokens]) -> tuple[Array, Array]:
            nonlocal cache, count
            if cache is not None:  # what it holds of the source is the same for every target
                moved = cache.self_attention_cache if len(targets) == count else cache
                moved.reorder_cache(torch.tensor(parents))
            count = len(targets)
            found = self._model(
                encoder_outputs=(encoded.expand(count, -1, -1),),
                decoder_input_ids=torch.tensor([each[-1:] or self._start for each in targets]),
                cache=cache,
                use_cache=True,
            )
            cache, logits = found.past_key_values, found.logits[:, -1]
            logits[:, self._never] = -1e4
            states = self._state.reshape(count, -1, self._state.shape[-1])[:, -1]
            return states.numpy(), logits.log_softmax(1).numpy()

        return step


def _batches(lengths: Sequence[int]) -> Iterator[list[int]]:
    """The indices in batches of like lengths, so that little is spent on padding."""
    batch: list[int] = []
    for n in np.argsort(lengths, kind="stable").tolist():
        if batch and (len(batch) + 1) * lengths[n] > _TOKENS_IN_A_BATCH:
            yield batch
            batch = []
        batch.append(n)
    if batch:
        yield batch
