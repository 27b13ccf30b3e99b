import io

from tmstudio.formats.encoding import _BOMS, DecodedText, TextFile, _detect


def decode(path, content, language):
    file = io.BytesIO(content)
    bom = next((b for b in _BOMS if content.startswith(b)), b"")
    enc = _BOMS[bom] if bom else _detect(path, file, content[:65536], [language], "")
    return DecodedText("".join(TextFile(path, file, enc, bom).chunks()), enc, bom)
