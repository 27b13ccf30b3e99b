"""A stand-in for LibreOffice, which prints each paragraph of a Word document on a page."""

import json
import re
import subprocess
import sys
import time
from pathlib import Path
from zipfile import ZipFile

_COMMAND = '"{python}" -I -S "{module}" "{log}"'
_NAME, _SCRIPT = "soffice", f'#!/bin/sh\nexec {_COMMAND} "$@"\n'
if sys.platform == "win32":
    _NAME, _SCRIPT = "soffice.cmd", f"@{_COMMAND} %*\n"
_HELPER = sys.executable, "-S", "-c", "import time; time.sleep(60)"


def install(folder, monkeypatch):
    """Returns a function that gives the arguments and the helper's process id of each run."""
    program, log = folder / _NAME, folder / "runs.jsonl"
    program.write_text(_SCRIPT.format(python=sys.executable, module=__file__, log=log))
    program.chmod(0o755)
    log.touch()
    monkeypatch.setenv("TMSTUDIO_SOFFICE", str(program))
    return lambda: [json.loads(line) for line in log.read_text().splitlines()]


def pdf(pages):
    font = "<</Font<</F<</Type/Font/Subtype/Type1/BaseFont/Helvetica>>>>>>"
    kids = " ".join(f"{3 + 2 * n} 0 R" for n in range(len(pages)))
    objects = ["<</Type/Catalog/Pages 2 0 R>>", f"<</Type/Pages/Count {len(pages)}/Kids[{kids}]>>"]
    for text in pages:
        stream = f"BT /F 20 Tf 40 700 Td ({text}) Tj ET"
        page = f"/Type/Page/Parent 2 0 R/MediaBox[0 0 600 800]/Resources{font}"
        objects.append(f"<<{page}/Contents {len(objects) + 2} 0 R>>")
        objects.append(f"<</Length {len(stream)}>>stream\n{stream}\nendstream")
    body = "".join(f"{n} 0 obj {each} endobj\n" for n, each in enumerate(objects, 1))
    return f"%PDF-1.4\n{body}trailer <</Root 1 0 R>>\n%%EOF".encode()


def main(log, *arguments):
    file = Path(arguments[-1])
    xml = ZipFile(file).read("word/document.xml").decode()
    pages = [re.sub("<[^>]*>", "", each).strip() for each in xml.split("</w:p>")[:-1]]
    helper = subprocess.Popen(_HELPER).pid if "Hang" in pages else 0
    with Path(log).open("a") as runs:
        print(json.dumps({"arguments": arguments, "helper": helper, "pages": pages}), file=runs)
    time.sleep(60 * bool(helper))
    if "Fail" not in pages:
        file.with_suffix(".pdf").write_bytes(pdf(pages))


if __name__ == "__main__":
    main(*sys.argv[1:])
