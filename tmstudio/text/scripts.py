"""The scripts without spaces between words, as character classes in version 1 of `regex`."""

IDEOGRAPH = r"[\p{Han}\p{Hiragana}\p{Katakana}ーｰﾞﾟ〆]"
_SOUTHEAST_ASIAN = r"\p{Line_Break=Complex_Context}"
UNSPACED = rf"[{IDEOGRAPH}{_SOUTHEAST_ASIAN}]"
