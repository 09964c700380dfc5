"""Our VBA, run in pyOpenVBA's interpreter against a fake XLPy; and the built files, read by others."""

import re

import pytest
import pyvbaanalysis as linter
from oletools.olevba import VBA_Parser
from pyopenvba.apps.excel import ExcelApplication

from tests.books import libreoffice, named, parts, values
from xl_joints import FileError, recalculate
from xl_joints.excel import building, macros
from xl_joints.joints import CATALOGUE
from xl_joints.starters import STARTERS

SETTINGS = macros.Settings('C:\\Users\\Jörg "δ"\nKill\\python.exe', "C:\\dlls", "0.37.8", "0.1.0")
FAKE_SERVER = """
Public Function CallUDF(script, functionName, given)
    Asked = script & "." & functionName
    Passed = given
    If IsEmpty(Answer) Then Err.Raise 1000, , "Python is not there"
    CallUDF = Answer
End Function
"""
FAKES = """
Public Asked, Passed, Answer, Notes
Public Function XLPy()
    Set XLPy = New FakeServer
End Function
"""
FAKE_HOST = """
Public Function LinkSources(kind)
    LinkSources = Array("C:\\Other\\XL_Joints.xlam", "C:\\Own\\xl_joints.xlam", "C:\\Other\\my_xl_joints.xlam", "C:\\data.xlsx")
End Function
Public Sub ChangeLink(source, target, kind)
    Notes = Notes & source & ">" & target & ";"
End Sub
Public Sub MacroOptions(Macro, Description, Category, ArgumentDescriptions)
    Notes = Notes & Macro & "|" & Category & "|" & Description & "|" & Join(ArgumentDescriptions, "|") & vbLf
End Sub
"""


def run(body):
    """Runs lines of VBA that set `Main`."""
    excel = ExcelApplication()
    excel.add_workbook()
    excel.add_module(FAKE_SERVER, name="FakeServer", kind="class")
    excel.add_module(FAKE_HOST, name="FakeHost", kind="class")
    bridge = macros.bridge_module().replace("given.Worksheet.Parent.Date1904", "False")  # which the interpreter lacks
    modules = {
        "Fakes": FAKES,
        "Bridge": bridge,
        "Wrappers": macros.functions_module(),
        "Help": macros.help_module(),
    }
    for name, source in (modules | {"Trial": f"Function Main()\nDim got\n{body}\nEnd Function\n"}).items():
        excel.add_module(source, name=name)
    return excel.run("Main")


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        (
            'Answer = 3.5: Main = BOLT_CORE(7200, 800) & " " & Asked & " " & UBound(Passed)',
            "3.5 xl_joints.excel.udfs.BOLT_CORE 5",
        ),
        (
            'Answer = 1: got = BOLT_CORE(1, "2 MPa", , 0.2): Main = Passed(1) & IsEmpty(Passed(2)) & Passed(3)',
            "2 MPaTrue0.2",
        ),
        ('Answer = "1 5/8": Main = WHITWORTH_NEXT(3)', "1 5/8"),
        ('Answer = "#NUM!": Main = CStr(BOLT_CORE(1, 2))', "Error 2036"),
        (
            'Answer = Array(1.5, "#N/A", True): got = TURNBUCKLE(1): Main = got(0) & CStr(got(1)) & got(2)',
            "1.5Error 2042True",
        ),
        (
            'ReDim block(1, 1): block(0, 1) = "#VALUE!": block(1, 0) = 4: block(1, 1) = "#SPILL!": Answer = block\n'
            "got = TURNBUCKLE(1): Main = CStr(got(0, 1)) & got(1, 0) & CStr(got(1, 1))",
            "Error 20154Error 2045",
        ),
        ('Main = CStr(BOLT_CORE(1, 2)) & " " & JOINTS_STATUS()', "Error 2015 Python is not there"),
        ('Answer = "kgf": Main = JOINTS_STATUS()', "OK"),
        (
            'Range("A1").Value = 0.123456: Range("A1").NumberFormat = "$0.00": Answer = 1: got = TURNBUCKLE(Range("A1"))\n'
            'Main = Join(Passed(0), " ")',
            "xl_joints.range 0.123456 $0.00 False",
        ),
        (
            'Range("A1:A2").Value = 0.5: Range("A2").NumberFormat = "h:mm": Answer = 1: got = TURNBUCKLE(Range("A1:A2"))\n'
            'Main = Passed(0)(1)(2, 1) & " " & Join(Passed(0)(2), " ")',
            "0.5 General h:mm",
        ),
        ('Answer = 1: got = TURNBUCKLE(Range("A1,C3")): Main = CStr(Passed(0))', "Error 2015"),
        (
            'Relink New FakeHost, "xl_joints.xlam", "C:\\Own\\xl_joints.xlam": Main = Notes',
            "C:\\Other\\XL_Joints.xlam>C:\\Own\\xl_joints.xlam;",
        ),
    ],
)
def test_vba(body, expected):
    assert run(body) == expected


def test_the_wizard_gets_every_function_under_one_category():
    lines = [
        line.split("|")
        for line in run('If DescribeFunctions(New FakeHost, "it\'s.xlam") Then Main = Notes').splitlines()
    ]
    assert [line[:2] for line in lines] == [[f"'it''s.xlam'!{name}", "Joints"] for name in CATALOGUE]
    assert [len(line) - 3 for line in lines] == [len(rule.argument_names) for rule in CATALOGUE.values()]
    assert "tan α" in "".join(map("".join, lines))


@pytest.fixture(scope="module", params=["xlam", "xlsm"])
def built(request, tmp_path_factory):
    path = tmp_path_factory.mktemp("built") / f"built.{request.param}"
    path.write_bytes(
        building.addin(SETTINGS)
        if request.param == "xlam"
        else building.macro_workbook(STARTERS["bolt"].build(), SETTINGS)
    )
    return path


def modules_of(path):
    return {
        name.partition(".")[0]: source.replace("\r\n", "\n")
        for _, _, name, source in VBA_Parser(str(path)).extract_macros()
    }


def test_an_independent_reader_finds_the_wrappers(built):
    modules = modules_of(built)
    assert set(re.findall(r"Public Function (\w+)", modules["JointsFunctions"])) == {*CATALOGUE, "JOINTS_STATUS"}
    assert "Workbook_Open" in modules["ThisWorkbook"] and "Dictionary" in modules and "Module1" not in modules
    for source in modules.values():
        # VBA's own limits on a line, and on the lines of one statement.
        assert max(map(len, source.splitlines())) < 1024 and not re.search(r"(?:.* _\n){25}", source)
    assert building.built_for(built) == SETTINGS


def test_only_our_own_settings_are_read(built):
    source = modules_of(built)["xlwings"]
    get_config, command = (
        re.search(rf"(?ms)^Function {name}\(.*?^End Function", source)[0] for name in ("GetConfig", "XLPyCommand")
    )
    assert "ActiveWorkbook" not in get_config + command and "-P -c" in command
    excel = ExcelApplication()
    excel.add_workbook()
    excel.add_module(get_config + "\n", name="Settings")
    asked = [
        excel.run("GetConfig", *each)
        for each in (["INTERPRETER_WIN"], ["ADD_WORKBOOK_TO_PYTHONPATH", "true"], ["CONDA PATH"])
    ]
    assert asked == [SETTINGS.python, "false", ""]


def test_an_unknown_xlwings_is_refused_rather_than_left_open():
    with pytest.raises(FileError, match="not the ones that we know"):
        macros.bound_xlwings('Attribute VB_Name = "xlwings"\n', SETTINGS)


def test_our_modules_pass_the_linter(built):
    found = linter.analyze_office_file(built)
    serious = (linter.DiagnosticSeverity.ERROR, linter.DiagnosticSeverity.WARNING)
    ours = [each for name in ("JointsFunctions", "JointsBridge", "JointsHelp", "ThisWorkbook") for each in found[name]]
    assert [each for each in ours if each.severity in serious] == []
    assert [each for each in found["xlwings"] if each.severity is serious[0]] == []


def test_libreoffice_opens_it_and_finds_the_macros(built, tmp_path):
    (converted,) = libreoffice([built], "ods", tmp_path, "--infilter=Calc MS Excel 2007 VBA XML")
    assert any(
        b"Function COTTER_ROUND" in content for name, content in parts(converted).items() if name.startswith("Basic/")
    )


def test_a_macro_workbook_recalculates_and_keeps_its_macros(cli, tmp_path):
    assert (
        cli("new", "bolt", "--xlsm").returncode
        == cli("recalc", "bolt.xlsm", "--set", "P=12000", "-o", "out.xlsm").returncode
        == 0
    )
    assert parts(tmp_path / "out.xlsm")["xl/vbaProject.bin"] == parts(tmp_path / "bolt.xlsm")["xl/vbaProject.bin"]
    assert named(tmp_path / "out.xlsm")["out_size"] == "2 1/4"


def test_the_self_check_covers_every_function_and_passes_only_when_calculated(tmp_path):
    path = tmp_path / "check.xlsx"
    path.write_bytes(STARTERS["self-check"].build())
    assert set(CATALOGUE) <= {str(cell.value).partition("(")[0] for cell in values(path).active["A"]}
    assert named(path)["out_verdict"] is None
    outcome = recalculate(path)
    assert outcome["verdict"].startswith("OK") and not outcome.doubts
    assert recalculate(path, inputs={"a_number": 0.6})["verdict"].startswith("NOT OK: 1 of")
