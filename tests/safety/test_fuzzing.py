"""Whatever happens to a file, it is read or refused with an InputError.

For a longer search, set FUZZ_ROUNDS.
"""

import os
from random import Random

import pytest

from tests.formats.documents.office.samples import unzipped, zipped
from tests.safety import samples
from tmstudio.errors import InputError
from tmstudio.formats.dictionaries import DictionaryFile, open_book
from tmstudio.formats.documents import parse_document
from tmstudio.formats.documents.unit import Translation
from tmstudio.formats.glossaries import read_terms
from tmstudio.formats.memories import ReadOptions, outline_of, paired, read_examples
from tmstudio.formats.memories.link_files import guess_layout
from tmstudio.text.segment import State
from tmstudio.translate.transfer.language.reading import load_grammar
from tmstudio.translate.transfer.lexicon.notation import read_entries

ROUNDS = int(os.environ.get("FUZZ_ROUNDS", 12))
AWKWARD = ["\0", "\n", "\r", "\t", " ", '"', "<", "&#0;", "\\", "-1", "²", "9" * 5000, "\u2028"]


def document(path, *_):
    parsed = parse_document(path, path.read_bytes(), "en")
    same = [Translation(u.source, State.EDITED) if u.source else None for u in parsed.units]
    return parsed.render(same, "fr") and parsed.units


def memory(*paths):
    path, options = paired(paths, ReadOptions("en", "fr"))[0]
    outline_of(path, options)
    return list(read_examples(path, options))


def linked(path):
    return list(read_examples(path, ReadOptions("en", "ja")))


def links(path, *_):
    options = guess_layout(path, ReadOptions("en", "fr")) or ReadOptions(tokenized=True)
    return list(read_examples(path, options))


def glossary(path):
    return list(read_terms(path, ("en", "fr")))


def dictionary(path, *_):
    with open_book(path, ("ja", "en")) as book:
        return list(book.senses if isinstance(book, DictionaryFile) else book.placings)


def rules(path):
    return load_grammar(path.read_text("utf-8", "replace"))


def entries(path):
    return read_entries(path.read_text("utf-8", "replace"), path.name)


PARSERS = {
    document: samples.DOCUMENTS,
    memory: samples.MEMORIES,
    linked: samples.LINKED,
    links: samples.LINKS,
    glossary: samples.GLOSSARIES,
    dictionary: samples.DICTIONARIES,
    rules: samples.RULES,
    entries: samples.ENTRIES,
}


def mutated(data, random):
    if data.startswith(b"PK") and random.random() < 0.7:  # or its checksums would stop it all
        members = unzipped(data)
        name = random.choice(list(members))
        return zipped(members | {name: mutated(members[name], random)})
    for _ in range(random.choice([1, 1, 2, 3])):
        at, other = random.randrange(len(data) + 1), random.randrange(len(data) + 1)
        head, tail = data[:at], data[at:]
        flipped = bytes(byte ^ 1 << random.randrange(8) for byte in tail[:1])
        data = random.choice(
            [
                head,
                head + flipped + tail[1:],
                head + tail[random.randrange(12) :],
                head + data[other:],
                head + data[other : other + random.randrange(40)] + tail,
                head + random.choice(AWKWARD).encode() + tail,
            ]
        )
    return data


@pytest.mark.parametrize(
    ("read", "files"),
    [
        pytest.param(read, files, id=f"{read.__name__} {next(iter(files))}")
        for read, cases in PARSERS.items()
        for files in cases
    ],
)
def test_a_damaged_file_is_read_or_refused(tmp_path, read, files):
    whole = {
        tmp_path / name: data if isinstance(data, bytes) else data.encode()
        for name, data in files.items()
    }
    for path, data in whole.items():
        path.write_bytes(data)
    assert read(*whole)
    for seed in range(ROUNDS):
        random = Random(seed)
        path = random.choice(list(whole))
        path.write_bytes(mutated(whole[path], random))
        try:
            read(*whole)
        except InputError as error:
            assert error.cause
        path.write_bytes(whole[path])
