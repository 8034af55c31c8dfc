"""The least that makes an OpenDocument spreadsheet."""

import zipfile


def _cell(text):
    kind = f'"float" office:value="{text}"' if text[0].isdigit() else '"string"'
    return f"<table:table-cell office:value-type={kind}><text:p>{text}</text:p></table:table-cell>"


def write_ods(path, csv_text, far_cell=None):
    """`far_cell` is the row and the column, from 1, of one more cell below the table."""
    lines = csv_text.splitlines()
    rows = ["".join(map(_cell, line.split(","))) for line in lines]
    table = "".join(f"<table:table-row>{row}</table:table-row>" for row in rows)
    if far_cell:
        row, column = far_cell
        table += (
            f'<table:table-row table:number-rows-repeated="{row - len(lines) - 1}">'
            "<table:table-cell/></table:table-row><table:table-row>"
            f'<table:table-cell table:number-columns-repeated="{column - 1}"/>'
            f"{_cell('end')}</table:table-row>"
        )
    names = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr(
            "content.xml",
            f"<office:document-content {names}><office:body><office:spreadsheet>"
            f'<table:table table:name="S">{table}</table:table>'
            "</office:spreadsheet></office:body></office:document-content>",
        )
    return path
