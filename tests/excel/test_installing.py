"""Installing, with a folder standing in for Windows' own."""

import sys
from types import SimpleNamespace

import pytest

from xl_joints import FileError
from xl_joints.excel import building, doctor, installing


@pytest.fixture
def windows(tmp_path, monkeypatch):
    monkeypatch.setattr(installing, "sys", SimpleNamespace(platform="win32"))
    monkeypatch.setenv("APPDATA", str(tmp_path / "Roaming"))
    monkeypatch.setenv("LOCALAPPDATA", str(tmp_path / "Local"))
    python = tmp_path / "venv" / "Scripts" / "python.exe"
    python.parent.mkdir(parents=True)
    python.touch()
    (tmp_path / "venv" / f"xlwings64-{building.metadata.version('xlwings')}.dll").touch()
    monkeypatch.setattr(building, "sys", SimpleNamespace(executable=str(python), prefix=str(tmp_path / "venv")))
    monkeypatch.setattr(building.metadata, "files", lambda _: [])
    monkeypatch.setattr(doctor, "_output", lambda _: "1 5/8")  # tests/windows makes the real call
    return tmp_path


def problems():
    return " ".join(text for text, cure in doctor.diagnose() if cure)


def test_install_and_remove_can_be_repeated(windows):
    assert "not installed" in problems()
    path = installing.install()
    assert installing.install() == path == windows / "Roaming/Microsoft/Excel/XLSTART/xl_joints.xlam"
    assert problems() == "" and building.built_for(path).dll_folder == str(windows / "venv")
    assert (installing.remove(), installing.remove(), list(path.parent.iterdir())) == (path, None, [])


def test_the_doctor_names_each_cause(windows, monkeypatch):
    path = installing.install()
    (windows / "venv/Scripts/python.exe").unlink()
    (windows / "Local/Packages/Microsoft.Office.Desktop_8wekyb3d8bbwe").mkdir(parents=True)
    monkeypatch.setattr(building.metadata, "version", lambda _: "0.37.99")
    assert all(
        cause in problems()
        for cause in ("Python has moved", "0.37.99 is installed", "DLLs were not found", "Microsoft Store")
    )
    with pytest.raises(FileError, match="DLLs were not found"):
        installing.install()
    path.write_bytes(b"junk")
    assert "damaged" in problems()


@pytest.mark.skipif(sys.platform == "win32", reason="would change this computer's Excel")
@pytest.mark.parametrize("command", ["install", "remove", "doctor"])
def test_off_windows_they_say_what_to_use(cli, command):
    done = cli("addin", command)
    assert done.returncode == 2 and "xl_joints.xlsx" in done.stderr and "--portable" in done.stderr


def test_build(cli, tmp_path):
    assert [cli("addin", "build").returncode for _ in range(2)] == [0, 2]
    assert building.built_for(tmp_path / "xl_joints.xlam").python == sys.executable
