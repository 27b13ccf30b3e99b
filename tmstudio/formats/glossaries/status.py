"""The words by which termbases forbid a term."""

import re

FORBIDDEN = "forbidden"

_FORBIDDING = re.compile(
    r"(forbidden|deprecated|superseded|obsolete|prohibited|banned|rejected|not ?recommended"
    r"|do not use|interdit|verboten|禁止|使用禁止)( ?term)?(-admn-sts)?",
    re.IGNORECASE,
)


def forbids(status: str) -> bool:
    return bool(_FORBIDDING.fullmatch(status.strip()))
