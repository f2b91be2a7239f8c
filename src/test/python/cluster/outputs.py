"""What a solve leaves in its --out folder."""

import zipfile

FILES = ["lines.csv", "report.html", "result.json", "result.xlsx", "run.json"]


def texts(folder):
    """The text of each file by name. A workbook's is that of all its parts, unpacked."""
    return {file.name: _text(file) for file in folder.iterdir()}


def _text(file):
    if file.suffix != ".xlsx":
        return file.read_text()
    with zipfile.ZipFile(file) as workbook:
        return "".join(workbook.read(part).decode() for part in workbook.namelist())
