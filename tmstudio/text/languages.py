"""Language codes, as files and people write them, and what they stand for."""

import re
from functools import lru_cache

from tmstudio.errors import UserError

# The usual code, the three-letter codes of ISO 639 that mean the same, and the English name.
_TABLE = """
af afr Afrikaans; sq sqi alb Albanian; am amh Amharic; ar ara Arabic; hy hye arm Armenian;
az aze Azerbaijani; eu eus baq Basque; be bel Belarusian; bn ben Bengali; bs bos Bosnian;
br bre Breton; bg bul Bulgarian; my mya bur Burmese; ca cat Catalan; zh zho chi cmn Chinese;
hr hrv Croatian; cs ces cze Czech; da dan Danish; nl nld dut Dutch; en eng English;
eo epo Esperanto; et est Estonian; fi fin Finnish; fr fra fre French; gl glg Galician;
ka kat geo Georgian; de deu ger German; el ell gre Greek; gu guj Gujarati; ha hau Hausa;
he heb iw Hebrew; hi hin Hindi; hu hun Hungarian; is isl ice Icelandic; ig ibo Igbo;
id ind in Indonesian; ga gle Irish; it ita Italian; ja jpn Japanese; kn kan Kannada;
kk kaz Kazakh; km khm Khmer; ko kor Korean; ku kur Kurdish; lo lao Lao; la lat Latin;
lv lav Latvian; lt lit Lithuanian; lb ltz Luxembourgish; mk mkd mac Macedonian; mg mlg Malagasy;
ms msa may Malay; ml mal Malayalam; mt mlt Maltese; mi mri mao Maori; mr mar Marathi;
mn mon Mongolian; ne nep Nepali; no nor Norwegian; nb nob Norwegian Bokmål;
nn nno Norwegian Nynorsk; ps pus Pashto; fa fas per pes Persian; pl pol Polish;
pt por Portuguese; pa pan Punjabi; ro ron rum Romanian; ru rus Russian; sr srp Serbian;
si sin Sinhala; sk slk slo Slovak; sl slv Slovenian; so som Somali; es spa Spanish;
sw swa swh Swahili; sv swe Swedish; tl tgl Tagalog; ta tam Tamil; te tel Telugu; th tha Thai;
bo bod tib Tibetan; tr tur Turkish; uk ukr Ukrainian; ur urd Urdu; uz uzb Uzbek;
vi vie Vietnamese; cy cym wel Welsh; yi yid ji Yiddish; yo yor Yoruba; zu zul Zulu;
"""
_ROWS = [(codes.split(), name) for codes, name in re.findall(r"([a-z ]+) ([A-Z][^;]+);", _TABLE)]
_USUAL_CODES = {code: codes[0] for codes, _ in _ROWS for code in codes}

LANGUAGES: dict[str, str] = {codes[0]: name for codes, name in _ROWS}
"""English names by code, in the order of the names."""

LanguagePair = tuple[str, str]
"""The source language, then the target language."""

UNDETERMINED = "und"  # as in a pseudo-translation that was given no language

_LANGUAGE_TAG = re.compile(r"[a-z]{2,3}(-[a-z0-9]{1,8})*")
_RIGHT_TO_LEFT = {"ar", "arz", "ckb", "dv", "fa", "he", "prs", "ps", "sd", "syr", "ug", "ur", "yi"}
_RIGHT_TO_LEFT_SCRIPTS = {"adlm", "arab", "hebr", "nkoo", "rohg", "syrc", "thaa"}
_SCRIPT_MODIFIERS = {"latin": "latn", "cyrillic": "cyrl", "arabic": "arab", "devanagari": "deva"}
_IMPLIED_SCRIPTS = {"zh-CN": "Hans", "zh-SG": "Hans", "zh-TW": "Hant", "zh-HK": "Hant"}
_UNSPACED = {"bo", "dz", "ja", "km", "lo", "lzh", "my", "shn", "th", "wuu", "yue", "zh"}


def normalise_language(code: str) -> str:
    """The code as BCP 47 writes it: "EN_us" gives "en-US", and "jpn" gives "ja"."""
    subtags = _subtags(code)
    if not _LANGUAGE_TAG.fullmatch("-".join(subtags)):
        raise UserError(f"{code[:40]!r} is not a language code such as fr, ja or en-US.")
    for number, subtag in enumerate(subtags[1:], 1):
        if len(subtag) == 1:  # an extension follows, all in lower case
            break
        if subtag.isalpha() and len(subtag) in (2, 4):
            subtags[number] = subtag.upper() if len(subtag) == 2 else subtag.title()
    return "-".join(subtags)


@lru_cache(maxsize=1024)
def tidy_tag(tag: str) -> str:
    """`EN_us` as `en-US`. A tag that names no known language is left for messages to show."""
    try:
        return normalise_language(tag)
    except UserError:
        return tag.strip()


def base_language(code: str) -> str:
    """The language without its script or region: "pt-BR" gives "pt"."""
    return _subtags(code)[0]


def is_variety(tag: str, wanted: str) -> bool:
    """Whether two tidy tags name one language in one script, whatever their regions."""
    if base_language(tag) != base_language(wanted):
        return False
    return len({_script(tag), _script(wanted)} - {""}) < 2


def _script(tag: str) -> str:
    return named_script(tag) or _IMPLIED_SCRIPTS.get(tag, "")


def named_script(code: str) -> str:
    """The script that the code itself names, such as "Latn" in sr-Latn, or else ""."""
    subtag = "".join(_subtags(code)[1:2])
    return subtag.title() if len(subtag) == 4 and subtag.isalpha() else ""


def language_name(code: str) -> str:
    """The English name, such as "Portuguese (BR)", or the code if the language is not listed."""
    base, *rest = _subtags(code)
    if base not in LANGUAGES:
        return code
    variety = ", ".join(
        part.upper() if len(part) == 2 else part.title() for part in rest if part != "x"
    )
    return f"{LANGUAGES[base]} ({variety})" if variety else LANGUAGES[base]


def is_right_to_left(code: str) -> bool:
    if script := named_script(code):
        return script.lower() in _RIGHT_TO_LEFT_SCRIPTS
    return base_language(code) in _RIGHT_TO_LEFT


def is_spaced(code: str) -> bool:
    """Whether the language puts spaces between its words."""
    return base_language(code) not in _UNSPACED


def capitalises_nouns(code: str) -> bool:
    return base_language(code) in ("de", "lb")


def _subtags(code: str) -> list[str]:
    """A gettext locale may end in a script or a variety, as sr_RS@latin and ca@valencia do."""
    tag, _, modifier = code.strip().lower().replace("_", "-").partition("@")
    base, *rest = tag.removesuffix(".utf-8").split("-")
    if modifier:
        script = _SCRIPT_MODIFIERS.get(modifier)
        rest = [script, *rest] if script else [*rest, "x", modifier[:8]]
    return [_USUAL_CODES.get(base, base), *rest]
