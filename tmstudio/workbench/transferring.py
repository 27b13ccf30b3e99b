"""Rule-based transfer over an open memory."""

from typing import TYPE_CHECKING

from tmstudio.translate.transfer.lexicon import Lexicon, core_lexicon

if TYPE_CHECKING:
    from tmstudio.workbench.studio import Studio


def lexicon_for(studio: "Studio", own_entries: str = "") -> Lexicon:
    return core_lexicon()
