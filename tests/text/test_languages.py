import pytest

from tmstudio.errors import UserError
from tmstudio.text.languages import (
    LANGUAGES,
    base_language,
    is_right_to_left,
    language_name,
    normalise_language,
)


def test_normalise():
    written = ["EN_us", "jpn", "fra", " fre ", "zh-hant-tw", "es-419", "ast", "de-X-AB"]
    usual = ["en-US", "ja", "fr", "fr", "zh-Hant-TW", "es-419", "ast", "de-x-ab"]
    assert [normalise_language(code) for code in written] == usual
    assert [normalise_language(code) for code in LANGUAGES] == list(LANGUAGES)


@pytest.mark.parametrize("code", ["", "e", "source", "en-", "en us", "12", "日本", "../en"])
def test_what_is_no_tag_is_refused(code):
    with pytest.raises(UserError, match="not a language code"):
        normalise_language(code)


def test_names_and_bases():
    assert base_language("PT_br") == "pt"
    names = [language_name(code) for code in ["jpn", "pt-BR", "nb", "qaa"]]
    assert names == ["Japanese", "Portuguese (BR)", "Norwegian Bokmål", "qaa"]


def test_a_script_decides_the_direction_before_the_language():
    codes = ["ar-EG", "he", "az-Arab", "en", "ug-Latn"]
    assert [is_right_to_left(code) for code in codes] == [True, True, True, False, False]
