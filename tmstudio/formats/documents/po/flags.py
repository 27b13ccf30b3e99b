"""The format string that each of gettext's flags stands for, as msgfmt 0.21 reads it."""

import re
from collections.abc import Sequence

from tmstudio.formats.documents.po.java import Java
from tmstudio.formats.documents.po.peculiarities import (
    NAME,
    Boost,
    C,
    CSharp,
    Fields,
    Fortran,
    Gcc,
    JavaPrintf,
    Kde,
    Kuit,
    Lisp,
    Pascal,
    PerlBrace,
    Python,
    Qt,
    Ruby,
    TuplePrintf,
    Unverified,
)
from tmstudio.formats.documents.po.syntax import (
    Numbering,
    Printf,
    Syntax,
)

_NUMBER = r"(?:(?P<number>0*+[1-9]\d{0,3})\$)?"
_DIGITS = r"\d*+(?:\.\d*+)?"
_STARS = r"(?P<stars>(?:\*|\d*+)(?:\.(?:\*|\d*+))?)"
_NUMBERED_STARS = _STARS.replace(r"\*", r"\*(?:[1-9]\d{0,3}\$)?")
_LETTER = "(?P<letter>[a-zA-Z])"
_FLAGS = "[-+ #0]*+"


def _c(letters: str) -> Printf:
    return C(
        rf"%{_NUMBER}[-+ #0'I]*+{_NUMBERED_STARS}(?:<PRI(?P<macro>[diouxX]"
        r"(?:(?:LEAST|FAST)?(?:8|16|32|64)|MAX|PTR))>|(?P<size>hh|ll|[hlLqjzZt]|)"
        rf"(?P<letter>[a-zA-Z{letters}]))",
        types=f"di ouxX n {letters}",
        idle="m",
        sizes={"L": "ll", "q": "ll", "Z": "z"},
    )


_FIELDS = Fields(
    r"\{(?P<name>\w*+)(?P<rest>(?:[.\[][\w.\[\]]{0,60})?(?:![rsa])?(?::(?:[^{}]|\{\w*\}){0,40})?)\}",
    r"\{\{|\}\}",
    "{}",
)
_LISP = Lisp(r"~(?:(?:[-+]?\d++|'.|[vV#])?,)*+(?:[-+]?\d++|'.|[vV#])?[:@]{0,2}[!-}]", "~[~\n]", "~")
_DIGIT = Syntax("%(?P<name>[1-9])", "%%", "%")
_KDE = r"%(?P<name>[1-9]\d{0,8})"
_OTHER_PRINTF = Unverified(
    rf"%(?:\[\d+\])?{_NUMBER}{_FLAGS}{_STARS}{_LETTER}", types="d", numbering=Numbering.NONE
)

SYNTAXES: dict[str, Syntax] = {
    "c": _c(""),
    "objc": _c("@"),
    "python": Python(
        rf"%(?:\((?P<name>[^()]{{0,200}})\))?{_FLAGS}{_STARS}[hlL]?{_LETTER}",
        types="diuoxX eEfgG c sr",
        numbering=Numbering.NONE,
    ),
    "python-brace": _FIELDS,
    "java": Java(r"\{(?P<name>\d++)(?:,[^{}]*+)?\}"),
    "java-printf": JavaPrintf(
        rf"%(?:(?P<again><)|{_NUMBER})(?P<flags>[-+ #0,(]*+)\d*+(?:\.\d++)?"
        r"(?P<time>[tT](?=[HIklMSLNpzZsQBbhAaCYyjmdeRTrDFc]))?" + _LETTER,
        types="doxX bBhHsS cC eEfgGaA",
        idle="n",
        numbering=Numbering.APART,
    ),
    "csharp": CSharp(r"\{(?P<name>\d{1,3})(?:,-?\d++)?(?::[^{}]*+)?\}", r"\{\{|\}\}", "{}"),
    "javascript": Printf(rf"%{_NUMBER}[-+ 0I]*+{_DIGITS}{_LETTER}", types="bdoxX f c s j"),
    "scheme": _LISP,
    "lisp": _LISP,
    "elisp": Printf(
        rf"%{_NUMBER}{_FLAGS}{_STARS}{_LETTER}",
        types="dixXo c eEfgG s S",
        numbering=Numbering.FOLLOWED,
    ),
    "librep": Printf(
        rf"%{_NUMBER}[-^0+ ]*+{_DIGITS}{_LETTER}", types="dxXo c s S", numbering=Numbering.FOLLOWED
    ),
    "ruby": Ruby(
        rf"%{_NUMBER}(?:(?P<brace>(?=[-+ #\d.]*+\{{))|<(?=\w++>))?(?(brace)[-+ #\d.]*+\{{)"
        rf"(?P<name>(?<=[<{{])\w++)?(?(brace)\}}|(?(name)>){_FLAGS}{_NUMBERED_STARS}{_LETTER})",
        types="diuoxXbB fgGeEaA c s p",
    ),
    "sh": Syntax(rf"\$(?P<brace>\{{)?(?P<name>{NAME})(?(brace)\}})", signs="$", doubles=False),
    "awk": Printf(rf"%{_NUMBER}{_FLAGS}{_NUMBERED_STARS}{_LETTER}", types="di ouxX eEfgG c s"),
    "lua": TuplePrintf(
        rf"%{_DIGITS}{_LETTER}", types="diouxX aAeEfgG c s q", numbering=Numbering.NONE
    ),
    "object-pascal": Pascal(
        rf"%(?:(?P<index>\d{{0,4}}):)?-?(?P<stars>(?:\*|\d*+)(?:\.(?:\*|\d++))?){_LETTER}",
        types="dDuUxX eEfFgGnNmM sS pP",
        numbering=Numbering.APART,
    ),
    "smalltalk": _DIGIT,
    "qt": Qt(r"%L?(?:0?(?P<name>\d\d?)|n)"),
    "qt-plural": Syntax(r"%L?(?:(?P<name>n)|\d\d?)"),
    "kde": Kde(_KDE),
    "kde-kuit": Kuit(_KDE),
    "boost": Boost(
        r"%(?P<bar>\|)?(?:(?P<number>[1-9]\d{0,3})(?:\$|(?P<short>%)))?"
        rf"(?(short)|[-+ #0'_=hl]*+{_NUMBERED_STARS}[hlL]*+(?:{_LETTER}|(?(bar)|(?!))))(?(bar)\|)",
        types="diouxX eEfgG cC sS p",
        idle="nt",
    ),
    "tcl": Printf(
        rf"%{_NUMBER}{_FLAGS}{_STARS}(?:(?P<size>h)|l)?{_LETTER}", types="di ouxX eEfgG c s"
    ),
    "perl": Printf(
        rf"%{_NUMBER}{_FLAGS}{_NUMBERED_STARS}(?P<size>v|ll|[hlLqV]|){_LETTER}",
        types="di uboxX eEfFgG c s p n D UO",
        numbering=Numbering.APART,
        sizes={"L": "ll", "q": "ll"},
    ),
    "perl-brace": PerlBrace(rf"\{{(?P<name>{NAME})\}}"),
    "php": Printf(
        rf"%{_NUMBER}(?:[-0 ]|'.)*+\d*+(?:\.\d++)?l?{_LETTER}",
        types="bduoxX ef c s",
        numbering=Numbering.APART,
    ),
    "gcc-internal": Gcc(
        rf"%{_NUMBER}[q+#]{{0,3}}(?P<size>ll|[lw]|)(?P<stars>\.(?:\d++|\*(?:\d+\$)?)(?=s))?{_LETTER}",
        escape="%[%<>']",
        types="di oux c s p H J K D F T E A C L O P Q V",
        idle="m",
    ),
    "gfc-internal": Fortran(
        rf"%{_NUMBER}(?P<size>l(?=[diu]))?{_LETTER}",
        types="di u c s C L",
        numbering=Numbering.FOLLOWED,
    ),
    "ycp": _DIGIT,
    # Later releases of gettext add these.
    "c++": _FIELDS,
    "rust": _FIELDS,
    **dict.fromkeys(("go", "d", "ocaml", "modula2"), _OTHER_PRINTF),
}


def formats_in(flags: Sequence[str]) -> dict[str, bool]:
    """Each kind of format string that the flags name, with whether they say that it is one."""
    found = (re.fullmatch("(no-|impossible-|possible-)?(.+)-format", flag) for flag in flags)
    return {each[2]: each[1] in (None, "possible-") for each in found if each}
