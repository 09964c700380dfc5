"""Copies a workbook so that it calculates without the add-in: each call of our functions becomes a plain formula.

An argument is *live* if the formula follows its cell. Otherwise the formula is *fixed* on its present value, and has a *guard*:
a test that turns the result into an error once that value changes. A *step* is a part of a formula that has a cell of its own.
"""

from pathlib import Path

from xl_joints.files import FileError, PathLike, check_target, write_file
from xl_joints.xlsx.package import Package

from .copying import Export, exported
from .naming import with_lambdas

__all__ = ["Export", "export_workbook", "lambda_form", "portable"]


def export_workbook(path: PathLike, output: PathLike, *, overwrite: bool = False, lambdas: bool = False) -> Export:
    """With `lambdas` the calls stay, and the copy gets the named LAMBDAs that they need."""
    source, target = Path(path), Path(output)
    package = Package.open(source)
    if target.suffix.lower() != ".xlsx":
        raise FileError(f"{target.name} must end in .xlsx: the copy has no macros.")
    if target.exists() and target.samefile(source):
        raise FileError("The copy cannot replace the original, whose calls would be lost. Give it another name.")
    check_target(target, overwrite)
    export = with_lambdas(package) if lambdas else exported(package)
    write_file(target, export.content, overwrite)
    return export


def portable(content: bytes) -> bytes:
    """Exports one of our own templates."""
    return exported(Package(content, "the template")).content


def lambda_form(content: bytes) -> bytes:
    """Gives one of our own templates the LAMBDAs that it calls."""
    export = with_lambdas(Package(content, "the template"))
    if export.lacking:
        raise FileError(f"This sheet has no LAMBDA form: {next(iter(export.lacking.values()))}.")
    return export.content
