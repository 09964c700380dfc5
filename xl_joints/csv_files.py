"""Reads CSV files in whatever encoding and delimiter people save them, and writes them so that Excel reads them."""

import codecs
import csv
import io
import re
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from xl_joints.core.typed.numbers import EITHER_MARK, shown_decimal_mark
from xl_joints.files import FileError, read_file, writing

_BYTE_ORDER_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
]
_ROWS_AT_ONCE = 20_000
_DELIMITERS = ";\t,|"
# This matches what a spreadsheet would run as a formula. A signed number, with or without a unit, is harmless, as is a list.
_SIGNED = r"[+-]?(?:[\d.,]*\d[\d.,]*(?:[eE][+-]?\d+)?(?: ?[A-Za-z²/%]+2?)?)?"
_FORMULA = re.compile(rf"(?!{_SIGNED}\Z|[+-][\d.,]+(?:; ?[+-]?[\d.,]+)+\Z)\s*[=+@-]")


class CsvFile(NamedTuple):
    rows: list[list[str]]
    delimiter: str
    notes: list[str]


def read_csv(path: Path, encoding: str | None = None) -> CsvFile:
    content = read_file(path)
    if content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"\x1f\x8b")):
        raise FileError(f"{path.name} is a workbook or an archive, not a CSV file; check its extension.")
    text, notes = _decoded(content, path.name, encoding)
    text = text.lstrip("\ufeff").rstrip("\x1a\x00")
    if "\x00" in text:
        raise FileError(f"{path.name} is not a text file.")
    declared = re.match(r'"?sep=(.)"?(?=[\r\n])', text)
    delimiter = declared[1] if declared else _delimiter(text)
    body = _with_dittos_quoted(text[declared.end() if declared else 0 :], delimiter)
    reader = csv.reader(io.StringIO(body, newline=""), delimiter=delimiter)
    try:
        rows = list(reader)
    except csv.Error as error:
        raise FileError(f"{path.name}, line {reader.line_num}: {error}. A quotation mark may be left open.") from None
    if reader.line_num > len(rows):
        _refuse_swallowed_rows(rows, delimiter, path.name)
    return CsvFile(rows, delimiter, notes)


def _with_dittos_quoted(text: str, delimiter: str) -> str:
    """In a file that was typed by hand, a quotation mark alone in a cell is a ditto mark, if no other is in its line."""
    between = re.escape(delimiter)
    alone = re.compile(rf'(?<={between})"(?= *(?:{between}|\r?$))')
    if '"' not in text:
        return text
    lines, is_quoted = text.split("\n"), False
    for number, line in enumerate(lines):
        if not is_quoted and 0 < line.count('"') == len(alone.findall(line)):
            lines[number] = alone.sub('"' * 4, line)
        elif line.count('"') % 2:
            is_quoted = not is_quoted and f'{delimiter}"' in delimiter + line  # a cell runs on into the next line
    return "\n".join(lines)


def _refuse_swallowed_rows(rows: list[list[str]], delimiter: str, name: str) -> None:
    """A stray opening quotation mark takes the next lines into one cell, and their joints with them."""
    width = Counter(map(len, rows)).most_common(1)[0][0]
    for number, row in enumerate(rows, 1):
        for cell in row:
            if "\n" in cell and any(line.count(delimiter) >= max(1, width - 1) for line in cell.splitlines()[1:]):
                raise FileError(
                    f"{name}, row {number}: a quotation mark is left open, so that it swallows the next rows."
                )


def _decoded(content: bytes, name: str, encoding: str | None) -> tuple[str, list[str]]:
    encoding = encoding or next((codec for mark, codec in _BYTE_ORDER_MARKS if content.startswith(mark)), None)
    if not encoding and content[:200].count(0) > len(content[:200]) / 4:
        encoding = "utf-16-le" if content[1:200:2].count(0) > content[:200:2].count(0) else "utf-16-be"
    try:
        return content.decode(encoding or "utf-8"), []
    except LookupError:
        raise FileError(f"{encoding} is not an encoding; try utf-8, cp1252 or cp850.") from None
    except UnicodeError:
        if encoding:
            raise FileError(f"{name} is not valid {encoding} text; save it again as CSV UTF-8.") from None
    from charset_normalizer import from_bytes

    # Short files fit many code pages equally well, and Windows-1252 is by far the likeliest.
    guess = from_bytes(content, cp_isolation=["cp1252"], threshold=0.5).best() or from_bytes(content).best()
    if guess is None:
        raise FileError(f"The encoding of {name} cannot be told; give it with --encoding.")
    note = f"{name} does not say its encoding and was read as {guess.encoding}; if letters look wrong, give --encoding."
    return str(guess), [note]


def _delimiter(text: str) -> str:
    """Chooses the delimiter that splits the most lines into as many cells as a line of headings has."""

    def score(delimiter: str) -> tuple[int, int]:
        try:
            rows = list(csv.reader(re.split(r"\r\n?|\n", text[:50_000])[:200], delimiter=delimiter))
        except csv.Error:
            return 0, 0
        widths = Counter(len(row) for row in rows if len(row) > 1)
        headers = {len(row) for row in rows[:50] if all(not re.match(r"\s*[\d.,]", cell) for cell in row)}
        return max(((count, width) for width, count in widths.items() if width in headers), default=(0, 0))

    return max(_DELIMITERS, key=score) if any(score(each)[0] for each in _DELIMITERS) else ";" if ";" in text else "\t"


def decimal_mark(columns: Iterable[Sequence[object]], delimiter: str = ",") -> str | None:
    """Returns the decimal mark that a file's numbers show. With semicolons, a point is not assumed unless they show it."""
    marks: set[str] = set()
    for column in columns:
        for sign in ".,":
            shown = (shown_decimal_mark(cell) for cell in column if type(cell) is str and sign in cell)
            marks.update(islice(filter(None, shown), 50))
    return marks.pop() if len(marks) == 1 else EITHER_MARK if marks or delimiter == ";" else None


def as_text(cell: str) -> str:
    """Puts an apostrophe before text that a spreadsheet would run as a formula.

    >>> [as_text(cell) for cell in ("=1+1", "-2+3", "@x", "-40 kN", "-", "-B2", "+A2")]
    ["'=1+1", "'-2+3", "'@x", '-40 kN', '-', "'-B2", "'+A2"]
    """
    return "'" + cell if _FORMULA.match(cell) else cell


def text_column(values: Sequence[object], mark: str = ".") -> Sequence[str]:
    """Turns values into the cells of a CSV file. Numbers get twelve digits."""
    kinds = set(map(type, values))
    if kinds == {float}:
        return ("%.12g\n" * len(values) % tuple(values)).replace(".", mark).split("\n")[:-1]
    # One search over the whole column spares most columns a closer look.
    if kinds == {str} and not re.search(r"\n[^\S\n]*[=+@-]", "\n" + "\n".join(values)):  # type: ignore[arg-type]
        return values  # type: ignore[return-value]
    return [
        f"{value:.12g}".replace(".", mark) if type(value) is float
        else "" if value is None
        else str(value).upper() if type(value) is bool
        else as_text(str(value))
        for value in values
    ]  # fmt: skip


def _quoted(cells: Sequence[str], delimiter: str) -> Sequence[str]:
    """Quotes a whole column, which is several times as fast as the csv module is cell by cell."""
    special = re.compile(f'[\r\n"{re.escape(delimiter)}]')
    if not special.search("".join(cells)):
        return cells
    quoted = {cell: '"' + cell.replace('"', '""') + '"' if special.search(cell) else cell for cell in set(cells)}
    return list(map(quoted.__getitem__, cells))


def write_csv(
    path: Path,
    header: Sequence[str],
    columns: Sequence[Sequence[object]],
    delimiter: str,
    mark: str | None,
    overwrite: bool,
) -> None:
    """Writes UTF-8 with a byte-order mark, without which Excel misreads it."""
    mark = mark if mark in (".", ",") else "," if delimiter == ";" else "."
    with writing(path, overwrite) as stream:
        stream.write((delimiter.join(_quoted(text_column(header), delimiter)) + "\r\n").encode("utf-8-sig"))
        for start in range(0, len(columns[0]) if columns else 0, _ROWS_AT_ONCE):
            cells = [_quoted(text_column(column[start : start + _ROWS_AT_ONCE], mark), delimiter) for column in columns]
            stream.write(("\r\n".join(map(delimiter.join, zip(*cells, strict=True))) + "\r\n").encode())
