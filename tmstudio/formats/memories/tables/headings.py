"""What the cells of a table say about their columns."""

import re
import unicodedata
from collections.abc import Sequence
from enum import Enum, auto
from typing import NamedTuple

from tmstudio.formats.memories.tables.language_names import named_language

_LONGEST = 60  # characters


class Role(Enum):
    SOURCE = auto()
    TARGET = auto()
    TRANSLATION = auto()  # a target, beside which "Source" may mean where a term was found
    TERM = auto()  # or any other word for a column's text
    SOURCE_LANGUAGE = auto()  # holds either the text or its language's code
    TARGET_LANGUAGE = auto()
    NOTE = auto()
    STATUS = auto()
    LABEL = auto()  # such as a part of speech or a subject
    ID = auto()
    RECORD = auto()  # who made the row, and when


SOURCES = Role.SOURCE, Role.TERM, Role.SOURCE_LANGUAGE
TARGETS = Role.TARGET, Role.TRANSLATION, Role.TARGET_LANGUAGE

# In the order in which they are tried, as "Source comment" is no source.
_WORDS = {
    Role.NOTE: """notes?|comments?|remarks?|definitions?|def|descriptions?|contexts?|examples?
        |usage|explanations?|kommentare?|anmerkung(en)?|bemerkung(en)?|hinweise?|notiz(en)?
        |beschreibung|kontext|beispiele?|commentaires?|remarques?|définitions?|contexte|exemples?
        |notas?|coment[aá]rios?|definición|definição|definizione|contexto|commenti?o?|opmerking(en)?
        |uwagi|komentarz|примечани[ея]|комментари[йи]|определение|備考|注記|コメント|メモ|説明|定義
        |备注|注释|说明|定义|비고|설명|정의""",
    Role.STATUS: "status|state|statut|état|estado|stato|статус|ステータス|状態|状态|상태",
    Role.LABEL: """part of speech|pos|word class|grammar|gender|domain|subject|field|category|type
        |client|product|project|references?|wortart|genus|fachgebiet|kategorie|domaine|catégorie
        |genre|categoría|dominio|часть речи|品詞|分野|词性|领域|품사""",
    # "(id)" and "nb-NO" are languages.
    Role.ID: r"""(?<![(\[])(?<!\bid-|\bn[bno]-)(id|no)(?!-id|-no)|nr|n°|#|number|key|identifier
        |nummer|numéro|número|schlüssel|clé|番号|编号|번호""",
    Role.RECORD: """date|author|user|(created|modified|changed)( (by|on|at))?|datum|autor|auteur
        |fecha""",
    Role.SOURCE_LANGUAGE: """(source|src) ?lang(uage)?|ausgangssprache|quellsprache|langue source
        |idioma (de )?origen|brontaal|исходный язык|源语言""",
    Role.TARGET_LANGUAGE: """(target|tgt|trg) ?lang(uage)?|zielsprache|langue cible
        |idioma (de )?destino|doeltaal|язык перевода|目标语言""",
    Role.SOURCE: """source|src|original|msgid|quelle|(quell|ausgangs)(text|begriff|term)|origen
        |fuente|origine|origem|originale|sorgente|bron(tekst|term)?|źródło|oryginał|оригинал
        |исходный|источник|原文|原語|ソース|源文|원문|원어""",
    Role.TARGET: """target|tgt|trg|msgstr|cible|ziel(text|begriff|term)?|destino|destinazione
        |doel(tekst|term)?|ターゲット""",
    Role.TRANSLATION: """translations?|translated|equivalents?|meanings?|gloss(es)?
        |traduction|équivalent
        |übersetzung|entsprechung|traducción|tradução|traduzione|vertaling|tłumaczenie|překlad
        |översättning|çeviri|перевод|переклад|訳文|訳語|翻訳|訳|译文|翻译|번역문?""",
    Role.TERM: """(text|segment|sentence|string|term|terme|word|headword|lemma|phrase|entry)s?
        |texte|begriff|benennung|terminus|término|termo|termine|termin|texto|testo|tekst|термин
        |текст|用語|見出し語|术语|용어""",
}
_LETTER = r"[^\W\u3040-\u9fff]"  # of a script that parts its words
_PATTERNS = {  # slow to compile, so left until they are used
    role: "(?<!{0})(?:{1})(?!{0})".format(_LETTER, re.sub(r"\n *", "", words))
    for role, words in _WORDS.items()
}
_QUALIFIER = re.compile(r"\b(preferred|approved|suggested|final)\b")
_JOINED_WORDS = re.compile(r"(?<=[a-z]{3})(?=[A-Z][a-z]|ID\b)")
_IDENTIFIER = re.compile(
    r"[A-Za-z_#]{0,12}[\d\s.,:/_~-]*\d|[A-Za-z]\w*_\w+|[a-z]\w+(\.\w\w+)+|[\da-f-]{32,36}", re.ASCII
)
_LABEL = re.compile(
    r"(n|v|adj|adv|noun|verb|adjective|adverb|proper noun|phrase|abbreviation|acronym|substantiv"
    r"|adjektiv|nom|verbe|adjectif|名詞|動詞|形容詞|approved|preferred|admitted|forbidden"
    r"|deprecated|obsolete|rejected|draft|translated|reviewed|final)\.?",
    re.IGNORECASE,
)


class Heading(NamedTuple):
    role: Role | None = None
    language: str = ""

    @property
    def is_text(self) -> bool:
        """Whether it says that its column holds one of the languages' own text."""
        return self.role in (*SOURCES, *TARGETS) or bool(self.language and not self.role)


def read_heading(cell: str, languages: Sequence[str] = ()) -> Heading:
    """What a cell such as `en-US`, `Source text (English)` or `Note DE` says of its column.

    It may be written in one of `languages`.
    """
    if len(cell) > _LONGEST or not cell.strip():
        return Heading()
    text = _JOINED_WORDS.sub(" ", unicodedata.normalize("NFKC", cell))
    text = " ".join(text.lower().replace("_", "-").split())
    rest, roles = _QUALIFIER.sub("", text), []
    for role, pattern in _PATTERNS.items():
        rest, count = re.subn(pattern, "", rest)
        roles += [role] * bool(count)
    if roles and not rest.strip(" :-./*()[]"):
        return Heading(roles[0])
    if roles and (language := named_language(rest, languages)):
        return Heading(roles[0], language)
    return Heading(None, named_language(text, languages))


def holds_identifiers(column: Sequence[str]) -> bool:
    """Whether each of these cells is a number, a date or a key such as `menu.open`."""
    return all(len(cell) <= 200 and _IDENTIFIER.fullmatch(cell.strip()) for cell in column)


def holds_labels(column: Sequence[str]) -> bool:
    """Whether each of these cells is a part of speech or a status."""
    return all(_LABEL.fullmatch(cell.strip()) for cell in column)
