"""Damaged and hostile files, limits, and writes that are cut short."""

import errno
import os
import random
import re
import signal
import subprocess
import sys
import threading
import time
import zipfile

import pytest

from tests.books import SHEET, edit_part, parts, recalculated, with_rows, write_book, zipped
from tests.recalc.test_formulas import DATA, DOUBTED, NAMES, RIGHT
from tests.samples import ROOT
from xl_joints import FileError, recalculate
from xl_joints.recalc.calculate import engine, our_calls
from xl_joints.recalc.jobs.pool import run_on_pool
from xl_joints.xlsx import package, worksheet

OLE = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(500)


@pytest.fixture
def book(tmp_path):
    return write_book(tmp_path / "book.xlsx", {"A1": 7200, "A2": "=BOLT_CORE(A1,800)"})


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (OLE, r"old Excel format \(.xls\)"),
        (OLE + "EncryptedPackage".encode("utf-16-le"), "encrypted"),
        (zipped({"xl/workbook.bin": b""}), "xlsb"),
        (zipped({"mimetype": b"", "content.xml": b""}), "ods"),
        (zipped({"word/document.xml": b""}), "no workbook"),
        (b"P;s1\n1;2\n", "not an Excel workbook"),
        (b"", "empty"),
        (zipped({"a": bytes(999)})[:60], "damaged"),
    ],
    ids=range(8),
)
def test_other_files_get_their_cause(book, content, cause):
    book.write_bytes(content)
    with pytest.raises(FileError, match=cause):
        recalculate(book)


@pytest.mark.parametrize("part", [SHEET, "xl/workbook.xml", "xl/styles.xml", "_rels/.rels"])
def test_no_entity_is_ever_expanded(book, part):
    edit_part(
        book, part, lambda xml: '<!DOCTYPE a [<!ENTITY e "x"><!ENTITY f "&e;&e;">]>' + re.sub(r"<\?xml.*?\?>", "", xml)
    )
    with pytest.raises(FileError, match="DOCTYPE"):
        recalculate(book)


def test_limits(book, monkeypatch):
    with monkeypatch.context() as patch, pytest.raises(FileError, match="more cells than the limit"):
        patch.setattr(worksheet, "MOST_CELLS", 1)
        recalculate(book)
    with monkeypatch.context() as patch, pytest.raises(FileError, match="longer to calculate"):
        patch.setattr(engine, "MOST_SECONDS", 0)
        recalculate(book)
    with_rows(book, '<row r="1"><c r="A1"><f t="array" ref="A1:XFD1048576">1</f></c></row>')
    with pytest.raises(FileError, match="limit"):
        recalculate(book)


@pytest.mark.skipif(sys.platform != "linux", reason="caps memory with setrlimit")
@pytest.mark.sweep
def test_hostile_files_are_dealt_with_under_a_cap_on_memory_and_time(book, tmp_path):
    with (
        zipfile.ZipFile(bomb := tmp_path / "bomb.xlsx", "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
        archive.open("a", "w") as part,
    ):
        for _ in range(package.MOST_UNPACKED // 2**24 + 1):
            part.write(bytes(2**24))
    deep = write_book(tmp_path / "deep.xlsx", {"A1": 1})
    edit_part(
        deep, "xl/workbook.xml", lambda xml: xml.replace("<sheets>", "<a>" * 200_000 + "</a>" * 200_000 + "<sheets>")
    )
    far = write_book(
        tmp_path / "far.xlsx",
        {
            "XFD1048576": 1,
            "A1": "=SUM(B2:XFD1048576)",
            "A2": '=SUM(INDIRECT("B2:XFD1048576"))',
            "A3": "=SUM(OFFSET(B2,0,0,1000000,16000))",
        },
    )
    doubling = {f"name_{step}": f"name_{step + 1}+name_{step + 1}" for step in range(60)} | {"name_60": "1"}
    names = write_book(
        tmp_path / "names.xlsx",
        {
            "A1": "=name_0",
            "A2": '=REPT("x",2E9)',
            "A3": "=_xlfn.RANDARRAY(1000000,16000)",
            "A4": "=_xlfn.MUNIT(100000)",
        },
        doubling,
    )
    capped = "import resource as r; r.setrlimit(r.RLIMIT_AS, (2**30,) * 2); r.setrlimit(r.RLIMIT_CPU, (20, 20)); import xl_joints.cli as c; c.main()"
    for file, said in [
        (bomb, "unpacks to more"),
        (deep, "nested deeper"),
        (far, "range of more than"),
        (names, "too long"),
    ]:
        done = subprocess.run([sys.executable, "-c", capped, "recalc", file], capture_output=True, text=True)
        assert done.returncode in (1, 2) and said in done.stdout + done.stderr, (file.name, done.stdout, done.stderr)


def test_a_kill_during_the_write_leaves_the_original_whole(tmp_path):
    rows = "".join(f'<row r="{row}"><c r="A{row}"><f>BOLT_CORE(ROW(),800)</f></c></row>' for row in range(1, 150_001))
    original = (path := with_rows(tmp_path / "big.xlsx", rows)).read_bytes()
    process = subprocess.Popen(
        [sys.executable, "-m", "xl_joints", "recalc", path, "--in-place"], stdout=subprocess.DEVNULL
    )
    while not any(each.stat().st_size > 50_000 for each in tmp_path.glob("*.tmp")):
        assert process.poll() is None, "it finished before it could be killed"
        time.sleep(0.002)
    process.kill()
    process.wait()
    assert path.read_bytes() == original


@pytest.mark.parametrize(
    ("call", "error", "cause"),
    [
        ("fsync", OSError(errno.ENOSPC, "No space"), "disk is full"),
        ("replace", PermissionError(errno.EACCES, "Denied"), "open in Excel"),
    ],
)
def test_a_failed_write_leaves_the_original_and_no_litter(book, monkeypatch, call, error, cause):
    def fail(*_):
        raise error

    original = book.read_bytes()
    monkeypatch.setattr(os, call, fail)
    with pytest.raises(FileError, match=cause):
        recalculate(book, in_place=True)
    assert book.read_bytes() == original and list(book.parent.iterdir()) == [book]


def test_nothing_is_overwritten_unasked(book):
    with pytest.raises(FileError, match="exists already"):
        recalculate(book, book)
    book.with_name("~$book.xlsx").touch()
    with pytest.raises(FileError, match="open in Excel"):
        recalculate(book, in_place=True)


def test_ctrl_c_in_a_callback_stops_the_job(book, monkeypatch):
    if threading.current_thread() is not threading.main_thread():
        pytest.skip("only the main thread gets signals")
    monkeypatch.setattr(our_calls, "answering", lambda *_: lambda _: signal.raise_signal(signal.SIGINT))
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    with pytest.raises(KeyboardInterrupt):
        recalculate(book, book.with_name("out.xlsx"))
    signal.signal(signal.SIGINT, previous)
    assert not book.with_name("out.xlsx").exists()


def test_a_fault_in_a_function_of_ours_is_a_doubt(book, monkeypatch):
    monkeypatch.setattr(our_calls, "answering", lambda *_: lambda _: 1 / 0)
    assert "failed unexpectedly" in recalculate(book).doubts[0].reason


def test_a_crashed_worker_stops_no_other_job():
    jobs = ["1", "2", "__import__('os')._exit(9)", *map(str, range(3, 12))]
    assert sorted(run_on_pool(eval, jobs, 2, lambda _: 0)) == list(range(12))


def mutated(text, chance, pieces):
    for _ in range(chance.randint(1, 3)):
        at = chance.randrange(len(text) + 1)
        text = text[:at] + chance.choice(["", *pieces]) + text[at + chance.choice([0, 0, 1, 2, 9]) :]
    return text


def test_fuzzed_formulas_give_values_or_doubts(tmp_path):
    chance = random.Random(5)
    pieces = [
        *"()[]{}'\",;:!#@$%^&-+ .09eé",
        "A1",
        "A1:B9",
        "SUM(",
        "INDEX(",
        "IF(",
        "#REF!",
        "TRUE",
        "loads",
        "1E999",
        "THREAD(",
        "T[x]",
    ]
    seeds = [
        each
        for each in [*RIGHT, *DOUBTED]
        if len(each) < 60 and "000" not in each and not re.search("[A-C]:[A-C]|XFD", each)
    ]
    for _ in range(25):
        formulas = [mutated(chance.choice(seeds), chance, pieces) for _ in range(100)]
        cells = {
            f"Fuzz!B{10 * row}": "=" + text
            for row, text in enumerate(formulas, 1)
            if not re.search("[A-Za-z0-9]:[A-Za-z0-9]+(?![A-Za-z0-9])(?<![A-Z][0-9])", text)
        }
        _, outcome = recalculated(tmp_path, DATA | cells, NAMES)
        assert not [reason for _, reason in outcome.doubts if "unexpectedly" in reason]


@pytest.mark.sweep
def test_fuzzed_files_give_results_or_clear_errors(tmp_path):
    chance, path, outcomes = random.Random(5), tmp_path / "fuzzed.xlsx", set()
    recalculated(tmp_path, DATA | {"E1": "=TURNBUCKLE(A1)", "E2": "=SUM(loads)&B1", "E3": "=_xlfn.SEQUENCE(2)"}, NAMES)
    originals = [parts(tmp_path / "out.xlsx"), parts(ROOT / "templates" / "bolt.xlsx")]
    pieces = [
        *'<>/"=&-0 9AZ',
        ' t="s"',
        ' t="e"',
        ' t="shared"',
        ' r="A1"',
        "<f/>",
        "<v>x</v>",
        "</row>",
        "99999999999",
        "../",
    ]
    for _ in range(600):
        contents = dict(chance.choice(originals))
        name = chance.choice([SHEET] * 8 + [each for each in contents if each.endswith((".xml", ".rels"))])
        text = contents[name].decode()
        if chance.random() < 0.5:
            contents[name] = mutated(text, chance, pieces)
        elif values := list(re.finditer(r'(?<==")[^"]*|(?<=<v>)[^<]*', text)):
            found = chance.choice(values)
            contents[name] = (
                text[: found.start()]
                + chance.choice(["", "0", "-1", "A0", "ZZZZ9", "A1:A2", "array", "s", "d", "e", "9" * 30])
                + text[found.end() :]
            )
        content = bytearray(zipped(contents))
        if chance.random() < 0.15:
            content[chance.randrange(len(content))] ^= 1 << chance.randrange(8)
        path.write_bytes(content)
        try:
            recalculate(path, in_place=True)
            outcomes.add("done")
        except FileError as error:
            assert "fuzzed.xlsx" in str(error)
            outcomes.add("refused")
    assert outcomes == {"done", "refused"}
