"""Adding dictionaries, thesauri and glossaries to a memory. One faulty file stops them all."""

from collections.abc import Sequence
from pathlib import Path

from tmstudio.errors import InputError
from tmstudio.formats.dictionaries import DictionaryFile, ThesaurusFile, open_book
from tmstudio.formats.dictionaries.installed import Installed, find_installed
from tmstudio.lexicon.dictionary import file_senses
from tmstudio.lexicon.thesaurus import file_placings
from tmstudio.progress import Progress
from tmstudio.store.books import Book as Book
from tmstudio.store.books import BookKind, Pages
from tmstudio.store.memory import Memory
from tmstudio.text.counting import counted
from tmstudio.text.languages import base_language, language_name
from tmstudio.workbench.terminology.glossary_files import import_terms


def list_books(memory: Memory) -> list[Book]:
    return memory.books.all()


def find_book(memory: Memory, name: str) -> Book:
    """The one dictionary or thesaurus with this name or number."""
    books = [b for b in memory.books.all() if name.lower() in (b.name.lower(), str(b.id))]
    if len(books) != 1:
        cause = "has several called {}; give a number" if books else "has no dictionary called {}"
        raise InputError(memory.path, "", cause.format(name))
    return books[0]


def remove_book(memory: Memory, book: Book) -> None:
    memory.books.remove(book)


def add_books(path: Path, files: Sequence[Path], progress: Progress) -> list[str]:
    """Add dictionaries and thesauri to the memory at `path`. Returns a sentence on each file."""
    with Memory(path) as memory:
        source, target = languages = _languages(memory)
        read = [_read(file, languages, progress) for file in files]
        books = [*memory.books.all(), *(book for book, _ in read)]
        for file, (book, _) in zip(files, read, strict=True):
            if book.kind == BookKind.DICTIONARY and book.language not in _useful(books, target):
                fault = _misfit((source, book.language), languages)
                raise InputError(file, "", f"{fault}; it serves only to reach WordNet")
        progress("Saving", 1.0)
        with memory.connection.writing():
            replaced = [memory.books.add(book, pages) for book, pages in read]
        return [
            f"{'Replaced' if again else 'Added'} {book.name}: {counted(book.size, 'word')}. "
            + describe(book, books, memory)
            for (book, _), again in zip(read, replaced, strict=True)
        ]


def add_glossaries(path: Path, files: Sequence[Path], progress: Progress) -> list[str]:
    progress("Reading the glossary", 0.0)
    return str(import_terms(path, files, progress)).splitlines()


def describe(book: Book, books: Sequence[Book], memory: Memory) -> str:
    """What the book does among the memory's `books`, or what it still needs."""
    source, target = _languages(memory)
    if book.kind == BookKind.DICTIONARY:
        if book.language == target:
            return "It fills in words that the memory lacks."
        if book.language in _useful(books, target):
            return "It leads to the thesaurus."
        return "It is idle without WordNet."
    reached = {source, *(other.language for other in books if other.kind == BookKind.DICTIONARY)}
    if book.language in reached:
        return "It helps choose examples by meaning."
    return f"It is idle until you add a dictionary of {_pair((source, book.language))}."


def on_offer(memory: Memory) -> list[Installed]:
    """The dictionaries and thesauri on this computer that suit the memory and are not in it."""
    (source, target), books = _languages(memory), memory.books.all()
    pairs = [{source, language} for language in _useful(books, target)]
    return [
        found
        for found in find_installed()
        if (len(found.languages) == 1 or set(found.languages) in pairs)
        and all(book.origin != str(found.path.resolve()) for book in books)
    ]


def _languages(memory: Memory) -> tuple[str, str]:
    return base_language(memory.source_language), base_language(memory.target_language)


def _useful(books: Sequence[Book], target: str) -> set[str]:
    """The languages a dictionary may usefully translate into: the target, and any thesaurus's."""
    return {target, *(book.language for book in books if book.kind == BookKind.THESAURUS)}


def _read(file: Path, languages: tuple[str, str], progress: Progress) -> tuple[Book, Pages]:
    with open_book(file, languages, progress) as content:
        if isinstance(content, ThesaurusFile):
            kind, language = BookKind.THESAURUS, content.language
            pages = Pages.of(file_placings(content.placings))
        else:
            backwards = _is_backwards(file, content, languages)
            kind, language = BookKind.DICTIONARY, content.languages[not backwards]
            pages = Pages.of(file_senses(content.senses, content.languages, backwards=backwards))
    if not pages.rows:
        raise InputError(file, "", f"holds no entries for {_pair(languages)}")
    return Book(content.name, kind, language, len(pages.rows), str(file.resolve())), pages


def _is_backwards(file: Path, content: DictionaryFile, languages: tuple[str, str]) -> bool:
    source, target = languages
    for other in (target, "en"):  # English leads to WordNet
        if content.languages in ((source, other), (other, source)):
            return content.languages != (source, other)
    raise InputError(file, "", _misfit(content.languages, languages))


def _misfit(held: tuple[str, str], languages: tuple[str, str]) -> str:
    return f"is a dictionary of {_pair(held)}, but the memory is of {_pair(languages)}"


def _pair(languages: tuple[str, str]) -> str:
    return " and ".join(map(language_name, languages))
