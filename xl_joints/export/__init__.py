"""Copies of workbooks that calculate with no add-in: each call of ours becomes the plain formula for the same."""

from pathlib import Path

from xl_joints.files import FileError, PathLike, check_target, write_file
from xl_joints.xlsx.package import Package

from .copying import Export, exported

__all__ = ["Export", "export_workbook", "portable"]


def export_workbook(path: PathLike, output: PathLike, *, overwrite: bool = False) -> Export:
    source, target = Path(path), Path(output)
    package = Package.open(source)
    if target.suffix.lower() != ".xlsx":
        raise FileError(f"{target.name} must end in .xlsx: the copy has no macros.")
    if target.exists() and target.samefile(source):
        raise FileError("The copy cannot replace the original, whose calls would be lost. Give it another name.")
    check_target(target, overwrite)
    export = exported(package)
    write_file(target, export.content, overwrite)
    return export


def portable(content: bytes) -> bytes:
    """One of our own sheets, exported."""
    return exported(Package(content, "the template")).content
