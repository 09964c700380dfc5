"""A calculation report: one page of HTML that needs nothing else, and prints on A4."""

import hashlib
from pathlib import Path

import jinja2

from xl_joints import __version__, progress
from xl_joints.core.verdicts import Verdict, opening
from xl_joints.files import FileError, PathLike, check_target, write_file
from xl_joints.recalc import calculated
from xl_joints.sheets.style import DISCLAIMER
from xl_joints.xlsx.package import Package

from .content import Report, compile_report
from .figures import figure, runs
from .steps import symbol

__all__ = ["Report", "write_report"]
_TONES = {Verdict.OK: "good", Verdict.MARGINAL: "near"}


def _tone(text: str, otherwise: str = "") -> str:
    verdict = opening(text)
    if verdict is None:
        return otherwise
    return "bad" if verdict.needs_attention else _TONES.get(verdict, "")


def _css_text(text: str) -> str:
    """Users' text stays text in a style sheet too."""
    return "".join(each if each.isascii() and each.isalnum() else f"\\{ord(each):06x}" for each in text)


def write_report(path: PathLike, output: PathLike, *, overwrite: bool = False) -> Report:
    source, target = Path(path), Path(output)
    package = Package.open(source)
    if target.suffix.lower() not in (".html", ".htm"):
        raise FileError(f"{target.name} must end in .html. For a PDF, print that page from a browser.")
    check_target(target, overwrite)
    progress.stage("Calculating the workbook")
    calculation = calculated(package)
    progress.stage("Writing the report")
    report = compile_report(calculation)
    templates = jinja2.Environment(autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True)
    templates.filters |= {"figure": figure, "tone": _tone, "symbol": symbol, "css_text": _css_text, "runs": runs}
    page = templates.from_string((Path(__file__).parent / "page.html").read_text("utf-8")).render(
        report=report,
        file=source.name,
        digest=hashlib.sha256(package.content).hexdigest(),
        version=__version__,
        most_problems=100,
        disclaimer=DISCLAIMER,
    )
    write_file(target, page.lstrip().encode("utf-8", "replace"), overwrite)
    return report
