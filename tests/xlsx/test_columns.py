"""Long lists, which are read and stored a column at a time. Each has one row, far down, that is unlike the rest."""

import math
import re

import openpyxl
import pytest

from tests.books import SHEET, parts, values
from xl_joints import recalculate
from xl_joints.xlsx.package import Package

ROWS, ODD = 5000, 3777
NO_VALUE = "(?:<v></v>|<v ?/>)"
FORMULAS = ["=BOLT_CORE(A{0},800)", '=IF(A{0}>4000,"high","low")', "=A{0}+A{1}", "=1/(A{0}-2500)"]


def expected(row):
    quotient = "#DIV/0!" if row == 2500 else 1 / (row - 2500)
    return [
        math.sqrt(row / (200 * math.pi)),
        "high" if row > 4000 else "low",
        2 * row + 1 if row < ROWS else row,
        quotient,
    ]


@pytest.fixture(scope="module")
def plain(tmp_path_factory):
    book = openpyxl.Workbook(write_only=True)
    sheet = book.create_sheet()
    for row in range(1, ROWS + 1):
        sheet.append([row, *(each.format(row, row + 1) for each in FORMULAS)])
    book.save(path := tmp_path_factory.mktemp("long") / "plain.xlsx")
    return path.read_bytes()


def changed(content, change):
    return Package(content, "list").changed({SHEET: change(parts(content)[SHEET].decode()).encode()})


def shared(xml):
    """As Excel stores a formula that was filled down."""
    xml = re.sub(r'(<c r="D(?!1")\d+">)<f>[^<]*</f>', r'\1<f t="shared" si="0"/>', xml)
    return xml.replace('<c r="D1"><f>', f'<c r="D1"><f t="shared" ref="D1:D{ROWS}" si="0">')


@pytest.mark.parametrize("form", [str, shared], ids=["written out", "shared"])
def test_every_row_gets_its_own_value(form, plain, tmp_path):
    content = changed(plain, lambda xml: form(xml).replace(f"BOLT_CORE(A{ODD},800)", f"BOLT_CORE(A{ODD},200)"))
    (tmp_path / "in.xlsx").write_bytes(content)
    done = recalculate(tmp_path / "in.xlsx", tmp_path / "out.xlsx")
    assert (done.formula_count, done.difference_count, done.counts["SIZED"]) == (4 * ROWS, 4 * ROWS, ROWS)
    for row, (_, *found) in enumerate(values(tmp_path / "out.xlsx").active.values, 1):
        core, *others = expected(row)
        assert found == pytest.approx([core * (2 if row == ODD else 1), *others]), row


def test_one_stale_value_is_found(plain, tmp_path):
    (tmp_path / "in.xlsx").write_bytes(changed(plain, shared))
    recalculate(tmp_path / "in.xlsx", tmp_path / "out.xlsx")
    assert recalculate(tmp_path / "out.xlsx").difference_count == 0
    stale = changed(
        (tmp_path / "out.xlsx").read_bytes(),
        lambda xml: xml.replace(f'<v>{2 * ODD + 1}</v></c><c r="E', '<v>7</v></c><c r="E'),
    )
    (tmp_path / "stale.xlsx").write_bytes(stale)
    assert recalculate(tmp_path / "stale.xlsx").differences == [(f"Sheet!D{ODD}", 7, 2 * ODD + 1)]


@pytest.mark.parametrize(
    "change",
    [
        lambda xml: re.sub(NO_VALUE, "", xml),
        lambda xml: re.sub(NO_VALUE, "<v/>", xml),
        lambda xml: re.sub(rf'(<c r="B{ODD}">.*?</f>){NO_VALUE}', r"\1<v>7</v>", xml),
        lambda xml: re.sub(r'(<c r="B(\d+)">.*?</c>)(<c r="C\2">.*?</c>)', r"\3\1", xml),
        lambda xml: xml.replace("><f>", ' s="0">\n<f>'),
        lambda xml: xml.replace("><f>", ' vm="1"><f>'),
    ],
    ids=["no element", "an empty element", "one old value", "columns swapped", "styled and indented", "a stale mark"],
)
def test_values_reach_their_cells_however_those_are_written(change, plain, tmp_path):
    (tmp_path / "in.xlsx").write_bytes(content := changed(plain, change))
    assert parts(content)[SHEET] != parts(plain)[SHEET]
    done = recalculate(tmp_path / "in.xlsx", tmp_path / "out.xlsx")
    assert b"vm=" not in parts(tmp_path / "out.xlsx")[SHEET]
    assert done.difference_count == 4 * ROWS and ("Sheet!C200", None, "low") in done.differences
    for row, (_, *found) in enumerate(values(tmp_path / "out.xlsx").active.values, 1):
        assert found == pytest.approx(expected(row)), row
