"""The dictionaries and thesauri that Debian's packages have put on this computer."""

from pathlib import Path
from typing import NamedTuple

from tmstudio.formats.dictionaries import wordnet
from tmstudio.formats.dictionaries.reading import languages_named

SHARE = Path("/usr/share")


class Installed(NamedTuple):
    name: str
    path: Path
    languages: tuple[str, ...]  # two for a dictionary, one for a thesaurus


def find_installed() -> list[Installed]:
    found = []
    if (edict := SHARE / "edict" / "edict").is_file():
        found.append(Installed("EDICT", edict, ("ja", "en")))
    for index in sorted(SHARE.glob("dictd/freedict-*.index")):
        if languages := languages_named(index.stem):
            found.append(Installed(index.stem, index, languages))
    if folder := wordnet.folder_of(SHARE / "wordnet"):
        found.append(Installed("WordNet", folder, ("en",)))
    return found
