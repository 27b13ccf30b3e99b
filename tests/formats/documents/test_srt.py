import pytest

from tests.formats.documents.trips import read, sources, written
from tmstudio.errors import InputError

CUES = "1\r\n00:00:01,000 --> 00:00:02,000\r\n{}\r\n\r\n2\r\n00:00:03.0 --> 00:00:04.0 X1:5\r\n{}"


def test_a_cue_is_one_segment_with_its_times_as_a_note():
    document = read("a.srt", CUES.format("{\\an8}<i>One. \r\nTwo.</i>", "1984"))
    assert sources(document) == ["<1/><2>One.\nTwo.</2>", "1984"]
    assert (document.units[0].splits, document.units[0].note[:12]) == (False, "00:00:01,000")
    output = written(document, "<1/>Un.\n\n<2>Deux.</2>", None).decode()
    assert output == CUES.format("{\\an8}Un.\r\n<i>Deux.</i>", "1984")


@pytest.mark.parametrize(
    ("content", "message"),
    [("Just text", "has no subtitles"), ("1\n00:00:01,000 -> 00:00:02\nHi", "line 2: has times")],
)
def test_refusals(content, message):
    with pytest.raises(InputError, match=message):
        read("a.srt", content)
