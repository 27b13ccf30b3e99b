"""A small model-written job: a client's TMX, and a DOCX with a sentence that it lacks."""

import re
from pathlib import Path
from zipfile import ZipFile

_ACTIONS = {"Open": "Ouvrez", "Close": "Fermez", "Save": "Enregistrez", "Print": "Imprimez"}
_THINGS = {"file": "fichier", "report": "rapport", "table": "tableau", "contract": "contrat"}
EXAMPLES = [
    (f"{action} the {thing}.", f"{verb} le {noun}.")
    for action, verb in _ACTIONS.items()
    for thing, noun in _THINGS.items()
    if (action, thing) != ("Print", "contract")
]
# An asterisk turns bold on or off.
SOURCE = ["Open the file.", "Print the *contract*."]
TRANSLATION = ["Ouvrez le fichier.", "Imprimez le *contrat*."]

_SCHEMAS = "http://schemas.openxmlformats.org"
_TYPES = "application/vnd.openxmlformats"


def write_job(folder: Path) -> None:
    """As `client.tmx` and `letter.docx`."""
    units = "".join(
        f'<tu><tuv xml:lang="en"><seg>{source}</seg></tuv>'
        f'<tuv xml:lang="fr"><seg>{target}</seg></tuv></tu>'
        for source, target in EXAMPLES
    )
    tmx = f'<tmx version="1.4"><header srclang="en"/><body>{units}</body></tmx>'
    (folder / "client.tmx").write_text(tmx, encoding="utf-8")
    with ZipFile(folder / "letter.docx", "w") as docx:
        docx.writestr(
            "[Content_Types].xml",
            f'<Types xmlns="{_SCHEMAS}/package/2006/content-types">'
            f'<Default Extension="rels" ContentType="{_TYPES}-package.relationships+xml"/>'
            '<Override PartName="/word/document.xml" '
            f'ContentType="{_TYPES}-officedocument.wordprocessingml.document.main+xml"/></Types>',
        )
        docx.writestr(
            "_rels/.rels",
            f'<Relationships xmlns="{_SCHEMAS}/package/2006/relationships">'
            '<Relationship Id="rId1" Target="word/document.xml" '
            f'Type="{_SCHEMAS}/officeDocument/2006/relationships/officeDocument"/></Relationships>',
        )
        docx.writestr(
            "word/document.xml",
            f'<w:document xmlns:w="{_SCHEMAS}/wordprocessingml/2006/main">'
            f"<w:body>{''.join(map(_paragraph, SOURCE))}</w:body></w:document>",
        )


def paragraphs(path: Path) -> list[str]:
    with ZipFile(path) as docx:
        body = docx.read("word/document.xml").decode()
    body = re.sub("<w:b/>(.*?)</w:r>", r"*\1*", body)
    return [re.sub("<.*?>", "", each) for each in re.findall("<w:p>(.*?)</w:p>", body)]


def _paragraph(text: str) -> str:
    runs = (
        f'<w:r>{"<w:rPr><w:b/></w:rPr>" * (n % 2)}<w:t xml:space="preserve">{piece}</w:t></w:r>'
        for n, piece in enumerate(text.split("*"))
    )
    return f"<w:p>{''.join(runs)}</w:p>"
