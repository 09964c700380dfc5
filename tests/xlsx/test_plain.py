"""Rows of a shape that was seen before are not parsed again, so no fault may pass for such a row."""

import pytest

from xl_joints.xlsx.plain import PlainRows, Shapes

ROW = '<row r="{0}"><c r="A{0}" t="inlineStr"><is><t>{1}</t></is></c></row>'


def rows(*texts, first=10):
    return "".join(ROW.format(number, text) for number, text in enumerate(texts, first)).encode()


@pytest.mark.parametrize(
    ("sound", "faulty"),
    [
        (rows("&#120;"), rows("&#000;")),
        (rows("a"), rows("a").replace(b"A10", b"A01")),
        (rows("a"), rows("a").replace(b"</t>", b"")),
        (rows("ä1"), rows("ä").replace(b"\xc3\xa4", b"\xc31\xa4")),
        (rows("a"), rows("<!-- a -->")),
        (rows("a"), rows("a") + b"</row>"),
        (rows("a"), rows("a") + b'<row r="11">'),
    ],
)
def test_a_fault_is_found_after_sound_rows(sound, faulty):
    plain = PlainRows()
    assert plain.accepts(Shapes(sound)) and not plain.accepts(Shapes(sound + faulty))


def test_attributes_that_differ_only_in_a_digit():
    assert PlainRows().accepts(Shapes(b'<row r="1"><c r="A1"><f t="dataTable" r1="B1" r2="B2"/></c></row>'))


def test_shapes_count_for_all_their_rows():
    shapes = Shapes(rows("a1", "a2", "b") + rows("c", first=13).replace(b"A13", b"AB13") + b'<row r="14"/>')
    assert (len(shapes.whole), shapes.count(b"<row"), shapes.count(b"<c "), shapes.last_column()) == (3, 5, 4, 28)
