import pytest

from tests.books import named
from tests.samples import ROOT


@pytest.mark.sweep
def test_list_write_and_set(cli, tmp_path):
    assert {"cotter-round", "esselborn-anchor"} <= set(cli("new").stdout.split())
    assert cli("new", "bolt").returncode == 0
    done = cli("recalc", "bolt.xlsx", "--set", "P=12 t", "--set", "units=N-mm", "-o", "out.xlsx")
    assert done.returncode == 0 and ["core", "43.7019", "mm"] in [line.split()[:3] for line in done.stdout.splitlines()]
    assert (named(tmp_path / "out.xlsx")["unit_P"], named(tmp_path / "out.xlsx")["out_size"]) == ("t", "2 1/4")


def test_a_bare_number_beside_other_units_is_pointed_out(cli):
    assert (
        "P is 60 kgf" in cli("recalc", ROOT / "templates" / "bolt.xlsx", "--set", "units=kN-mm", "--set", "P=60").stdout
    )


@pytest.mark.sweep
def test_refusals(cli, tmp_path):
    (tmp_path / "bolt.xlsx").write_text("mine")
    for arguments, cause in [
        (["bolt"], "--force"),
        (["cotter"], "cotter-round"),
        (["bolt", "-o", "b.xls"], ".xlsx"),
        (["bolt", "-o", "no/b.xlsx"], "folder"),
    ]:
        done = cli("new", *arguments)
        assert done.returncode == 2 and cause in done.stderr
    assert (tmp_path / "bolt.xlsx").read_text() == "mine"


@pytest.mark.sweep
def test_the_committed_workbooks_pass_the_check(cli):
    done = cli("recalc", ROOT / "workbooks", ROOT / "templates", "--check")
    assert done.returncode == 0 and "stale values" not in done.stdout
