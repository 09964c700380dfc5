"""The workbooks of a roof and of a bridge, as `recalc` calculates them."""

import io
import math

import openpyxl
import pandas
import pytest

from tests.books import libreoffice, named, printed_pages, values
from tests.samples import ROOT
from tests.test_file_format import faults
from tests.trusses.samples import by_name
from xl_joints import Verdict, recalculate, run_cases, truss_book
from xl_joints.core.errors import JointError
from xl_joints.core.units import SYSTEMS
from xl_joints.truss_book import front, workings
from xl_joints.trusses import block, forms, results, truss_check, truss_forces

ROOF, BRIDGE = (ROOT / "templates" / f"{name}.xlsx" for name in ("truss", "truss-bridge"))
SNOW = "Loads!E6"
# Barkhausen's stresses for wrought iron, and the other starting values, as a user of Python would give them.
ROOF_SETTINGS = {
    "material": "wrought iron",
    "s1": "750 kgf/cm2",
    "s2": "1140 kgf/cm2",
    "t": "600 kgf/cm2",
    "rule": "EC3",
}
ROOF_SETTINGS |= {"spacing": 4000, "permanent": "Covering", "fittings": 1.2}
BRIDGE_SETTINGS = {
    "material": "mild steel",
    "s1": 16,
    "s2": 24,
    "t": 12,
    "rule": "EC3",
    "permanent": "Deck",
    "fittings": 1.3,
}
BRIDGE_SETTINGS["deck"] = "L0, L1, L2, L3, L4, L5, L6"


def in_python(book, settings, pick, units="kN-mm"):
    """`book` has the stored values."""
    sheets = [book[name] for name in ("Nodes", "Members", "Ends", "Loads", "Combinations", "Train") if name in book]
    tables = [list(sheet.iter_rows(min_row=4, values_only=True)) for sheet in sheets]
    return truss_check([["Setting", "Value"], *settings.items()], *tables, pick=pick, units=units)


def calculated(folder, source=ROOF, /, **inputs):
    outcome = recalculate(source, folder / "out.xlsx", inputs=inputs, overwrite=True)
    return outcome, values(folder / "out.xlsx")


def text_of(sheet):
    return " ".join(str(cell) for row in sheet.iter_rows(max_row=24, values_only=True) for cell in row if cell)


def lines_of(sheet, first_heading):
    rows = list(sheet.values)
    top = next(place for place, row in enumerate(rows) if row[0] == first_heading)
    return by_name([row for row in rows[top:] if row[0]])


def drawn(book):
    """Gives the chart's lines by the number of their series, each as its two points."""
    sheet = book["Truss"]
    top = int(book.defined_names["truss_drawing"].attr_text.split("$")[2].rstrip(":"))
    rows = list(sheet.iter_rows(min_row=top + 1, max_row=top + 5 * block.LINES, values_only=True))
    pairs = [(rows[at], rows[at + 1]) for at in range(0, len(rows), 5)]
    return {
        series: [
            [row[3 + 2 * series : 5 + 2 * series] for row in pair] for pair in pairs if pair[0][3 + 2 * series] != -999
        ]
        for series in range(1, 6)
    }


@pytest.mark.parametrize(
    ("source", "inputs", "settings", "units", "verdict"),
    [
        (ROOF, {}, ROOF_SETTINGS, "kN-mm", "OK"),
        (
            ROOF,
            {SNOW: 0.9, "span": 16, "s1": "90 MPa", "Members!G12": 2},
            ROOF_SETTINGS | {"s1": 90},
            "kN-mm",
            "NOT OK",
        ),
        (BRIDGE, {"class": 50}, BRIDGE_SETTINGS, "kip-in", "NOT OK"),
    ],
    ids=["roof", "failing", "bridge"],
)
def test_the_workbook_shows_what_python_gives(source, inputs, settings, units, verdict, tmp_path):
    outcome, book = calculated(tmp_path, source, **inputs)
    expected = {pick: in_python(book, settings, pick, units) for pick in results.OF_ASSESSMENT}
    assert outcome.verdict == expected["verdict"] == verdict and outcome.headline.startswith(verdict)
    assert (outcome.errors, outcome.doubts, outcome.not_covered) == ([], [], [])
    assert [outcome["utilisation"], outcome["reserve"]] == pytest.approx([expected["utilisation"], expected["reserve"]])
    assert expected["reserve_words"] in text_of(book["Truss"]) and "cancel at every node" in text_of(book["Truss"])
    members, shown = by_name([row for row in expected["members"] if row[0]]), lines_of(book["Results"], "Member")
    assert list(shown) == list(members)
    for heading in ("Tension", "Compression", "Member utilisation", "End utilisation", "Verdict"):
        # A member with no checked end shows no figure for it.
        assert [each[heading] or 0 for each in shown.values()] == pytest.approx(
            [each[heading] for each in members.values()]
        )
    worst = [row[5] for row in book["Truss"].iter_rows(min_row=11, max_row=20, values_only=True)]
    assert worst == pytest.approx([row[3] for row in expected["worst"][1:]])
    bands = [
        sum(low < each["Utilisation"] <= high for each in members.values())
        for low, high in [(-1, 0.5), (0.5, 0.9), (0.9, 1), (1, 99)]
    ]
    assert list(map(len, drawn(book).values())) == [*bands, 0]
    assert all(words in text_of(book["Truss"]) for words in ("bending from rigid joints", "block shear", "twisting"))


def test_the_drawing_is_to_scale_and_follows_span_and_rise(tmp_path):
    _, book = calculated(tmp_path, span="60 ft", rise=4)
    xs, ys = zip(*(point for lines in drawn(book).values() for line in lines for point in line), strict=True)
    assert (max(xs) - min(xs)) / (max(ys) - min(ys)) == pytest.approx(60 * 0.3048 / 4)
    assert lines_of(book["Nodes"], "Node")["L6"]["x [m]"] == pytest.approx(18.288)


def test_a_mistyped_node_is_an_error_and_a_gap_in_the_drawing(tmp_path):
    outcome, book = calculated(tmp_path, **{"Members!C6": "u2"})
    assert outcome.verdict is Verdict.ERROR and 'row "U1-U2", column To is "u2"' in text_of(book["Truss"])
    assert list(map(len, drawn(book).values())) == [0, 0, 0, 0, 20]
    assert "OK" not in text_of(book["Truss"]) + text_of(book["Results"]) and not outcome["reserve"]


@pytest.mark.parametrize(
    "cell",
    [
        "Loads!A25",
        "Members!Z5",
        "Nodes!B900",
        "Ends!A3",
        "Combinations!M5",
        "Settings!C40",
        "Settings!D7",
        "Settings!E4",
    ],
)
@pytest.mark.sampled(3)
def test_nothing_typed_outside_a_table_is_left_out_in_silence(cell, tmp_path):
    outcome, book = calculated(tmp_path, **{cell: 5})
    assert outcome.verdict is Verdict.ERROR and workings.stray_message(cell.partition("!")[0]) in text_of(book["Truss"])


def test_wrong_forces_do_not_balance(tmp_path, monkeypatch):
    def with_one_force_off(found, combination):
        solved = results.in_full(found, combination)
        solved.forces[3] *= 1.001
        return solved

    monkeypatch.setattr(block, "in_full", with_one_force_off)
    outcome, book = calculated(tmp_path, **{SNOW: 0.61})
    assert outcome.verdict is Verdict.CHECK_INPUT and front.UNBALANCED in text_of(book["Truss"])


@pytest.mark.sweep
def test_the_stresses_follow_the_rule_until_they_are_typed(tmp_path):
    outcome, _ = calculated(tmp_path, stresses="Saxony 1900", material="mild steel")
    assert outcome.verdict is Verdict.ERROR and 'row "s2"' in named(tmp_path / "out.xlsx")["why"]
    outcome, book = calculated(tmp_path, stresses="Saxony 1900", material="mild steel", s2=150, source="Our tests")
    settings = ROOF_SETTINGS | {"material": "mild steel", "s1": "850 kgf/cm2", "s2": 150, "t": "700 kgf/cm2"}
    assert outcome["utilisation"] == pytest.approx(in_python(book, settings, "utilisation"))
    assert "Saxony 1900" in text_of(book["Truss"]) and "s2: Our tests" in text_of(book["Truss"])


@pytest.mark.sweep
def test_cases_reach_the_settings():
    cases = pandas.DataFrame({"spacing [m]": [3, 6], "s1 [MPa]": [80, 70], "rule": ["Tetmajer", "EC3"]})
    found, book = run_cases(ROOF, cases), values(ROOF)
    changes = [{"spacing": 3000, "s1": 80, "rule": "Tetmajer"}, {"spacing": 6000, "s1": 70}]
    for pick, column in (("utilisation", "utilisation"), ("verdict", "overall verdict")):
        assert found[column].tolist() == pytest.approx(
            [in_python(book, ROOF_SETTINGS | each, pick) for each in changes]
        )


@pytest.mark.sweep
def test_the_bridge_has_coopers_train_and_is_rated_by_its_class(tmp_path):
    outcome, book = calculated(tmp_path, BRIDGE, **{"class": 60})
    train = [row[:3] for row in book["Train"].iter_rows(min_row=5, values_only=True) if row[0] is not None]
    # An engine of the class E60 weighs 213 short tons with its tender.
    assert sum(load or 0 for _, load, _ in train) == pytest.approx(2 * 426) and train[-1] == (109, None, 6)
    assert f"Cooper E60, and its rating E{math.floor(600 * outcome['reserve']) / 10:g}." in text_of(book["Truss"])
    assert "852 kip on 18 axles and 6 kip/ft" in text_of(book["Truss"])
    states, shown = in_python(book, BRIDGE_SETTINGS, "states", "kip-in"), lines_of(book["Results"], "Member")
    for name, _, position, stress_range in (row for row in states[1:] if row[0]):
        assert (shown[name]["Train"] or "", shown[name]["Range of stress"]) == (position, pytest.approx(stress_range))
    assert "Cooper" not in text_of(calculated(tmp_path, BRIDGE, **{"Train!A6": 7})[1]["Truss"])


@pytest.mark.sweep
@pytest.mark.parametrize("form", forms.ROOFS)
def test_each_form_starts_as_a_truss_that_holds(form, cli, tmp_path):
    assert cli("new", "truss", "--form", form).returncode == 0
    assert named(tmp_path / "truss.xlsx")["out_verdict"].startswith("OK") and faults(tmp_path / "truss.xlsx") == []


@pytest.mark.sweep
@pytest.mark.parametrize(
    ("make", "units"), [(truss_book.roof_template, "kip-in"), (truss_book.bridge_template, "kgf-cm")]
)
def test_other_units_give_the_same_truss(make, units):
    own, other = (named(io.BytesIO(each)) for each in (make(), make(SYSTEMS[units])))
    assert [other["out_utilisation"], other["out_reserve"]] == pytest.approx(
        [own["out_utilisation"], own["out_reserve"]], rel=1e-3
    )
    assert other["out_verdict"] == own["out_verdict"]


@pytest.mark.sweep
def test_a_truss_with_more_rows_than_the_lists_says_so(tmp_path):
    book = openpyxl.load_workbook(ROOF)
    book["Members"].move_range("A25:Y25", rows=110)
    for cell in (cell for sheet in book for row in sheet for cell in row if cell.data_type == "f"):
        owner, name = (cell, "value") if isinstance(cell.value, str) else (cell.value, "text")
        text = getattr(owner, name)
        for column in "ABCY":
            text = text.replace(
                f"Members!${'A' if column == 'Y' else column}$4:${column}$54",
                f"Members!${'A' if column == 'Y' else column}$4:${column}$140",
            )
        setattr(owner, name, text)
    book.save(tmp_path / "long.xlsx")
    outcome, found = calculated(tmp_path, tmp_path / "long.xlsx")
    assert outcome.headline == recalculate(ROOF).headline and front.TOO_LONG in text_of(found["Truss"])


@pytest.mark.sweep
@pytest.mark.parametrize(
    ("source", "inputs"), [(ROOF, {}), (ROOF, {SNOW: 3}), (BRIDGE, {})], ids=["holds", "fails", "bridge"]
)
def test_the_first_sheet_prints_on_one_page(source, inputs, tmp_path):
    outcome, _ = calculated(tmp_path, source, **inputs)
    first, second, *_ = printed_pages(libreoffice([tmp_path / "out.xlsx"], "pdf", tmp_path)[0])
    words = " ".join(text for _, text in first)
    assert outcome.headline[:40] in words and "L6 roller" in words and "cancel at every node" in words
    assert min(size for size, _ in first) >= 6.5 and "Span" in [text for _, text in second]


SHAPES = [(name, panels) for name, roof in forms.ROOFS.items() for panels in roof.panels]


@pytest.mark.parametrize(("name", "panels"), [*SHAPES, *(("bridge", each) for each in forms.BRIDGE_PANELS)])
def test_every_form_stands(name, panels):
    form = forms.bridge(30, 5, panels) if name == "bridge" else forms.roof(name, 30, 5, panels)
    supports = {form.bottom_nodes[0]: "pin", form.bottom_nodes[-1]: "roller"}
    points = {node: tuple(map(float, point.at(30, 5))) for node, point in form.nodes.items()}
    bars = [bar for bar in form.bars if bar.part is not forms.Part.COUNTER]
    assert len(bars) == 2 * len(points) - 3 and len({bar.name for bar in form.bars}) == len(form.bars) <= block.LINES
    assert {(round(30 - x, 9), y) for x, y in points.values()} == {(round(x, 9), y) for x, y in points.values()}
    nodes = [["Node", "x", "y", "Support"], *([node, *at, supports.get(node)] for node, at in points.items())]
    members = [["Member", "From", "To"], *([bar.name, bar.start, bar.end] for bar in bars)]
    loaded = ", ".join(node for node in points if node.startswith("U"))
    forces = dict(truss_forces(nodes, members, [["Case", "At", "Fy"], ["Snow", loaded, -10]])[1:])
    assert all(forces[bar.name] > 0 for bar in form.chord(forms.Part.BOTTOM))
    diagonals = [forces[bar.name] for bar in form.chord(forms.Part.DIAGONAL)]
    assert name == "warren" or all(each < 0 if name == "howe" else each >= 0 for each in diagonals)
    if name == "polonceau":
        (x1, y1), (x2, y2) = points["L1"], points["U1"]
        assert (x2 - x1) * 15 + (y2 - y1) * 5 == pytest.approx(0, abs=1e-9)  # A strut is square to its rafter.


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ({"form": "fink"}, "polonceau"),
        ({"panels": 5}, "2, 4 and so on up to 20"),
        ({"form": "polonceau", "panels": 6}, "4 or 8"),
        ({"form": "polonceau", "rise": 7.5}, "half the span"),
        ({"span": -3}, "span is -3"),
        ({"span": 15000}, "span is 15000"),
        ({"span": math.nan}, "span is nan"),
        ({"rise": 0}, "rise is 0"),
    ],
)
def test_a_shape_that_cannot_be_is_refused(given, cause):
    with pytest.raises(JointError, match=cause):
        truss_book.roof_template(**given)


@pytest.mark.sweep
def test_the_command_refuses_what_does_not_apply(cli, tmp_path):
    for arguments, cause in [
        (["bolt", "--span", "3"], "truss"),
        (["truss", "--lambda"], "add-in"),
        (["truss-bridge", "--portable"], "add-in"),
        (["truss-bridge", "--form", "howe"], "Pratt"),
        (["truss-bridge", "--panels", "40"], "up to 12"),
    ]:
        done = cli("new", *arguments)
        assert done.returncode == 2 and cause in done.stderr and "Traceback" not in done.stderr
    assert list(tmp_path.iterdir()) == []
