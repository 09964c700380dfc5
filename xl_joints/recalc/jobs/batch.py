"""Recalculates many workbooks on a process pool. One bad file, or one that crashes its worker, stops no other."""

import glob
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from xl_joints import progress
from xl_joints.files import FileError

from .results import Recalculation
from .workbook import recalculate

# The last three cannot be recalculated, but to pass over them in silence would look as if they had been.
_SUFFIXES = {".xlsx", ".xlsm", ".xltx", ".xltm", ".xls", ".xlsb", ".ods"}


class Job(NamedTuple):
    source: Path
    output: Path | None
    inputs: Mapping[str, object]
    in_place: bool
    overwrite: bool


def find_workbooks(paths: Sequence[str]) -> dict[Path, Path]:
    """Maps each file that the names, folders and patterns mean to its path inside an output folder."""
    found: dict[Path, tuple[Path, Path]] = {}
    for given in paths:
        is_pattern = not Path(given).exists() and any(sign in given for sign in "*?[")
        matches = sorted(map(Path, glob.glob(given, recursive=True))) if is_pattern else [Path(given)]  # noqa: PTH207
        files = []
        for match in matches:
            if match.is_dir():
                files += [(each, each.relative_to(match)) for each in sorted(match.rglob("*")) if _is_workbook(each)]
            elif not is_pattern or _is_workbook(match):
                files.append((match, Path(match.name)))
        if not files:
            raise FileError(f"There is no workbook in {given}." if not is_pattern else f"No workbook matches {given}.")
        found |= {file.resolve(): (file, name) for file, name in files if not file.name.startswith("~$")}
    if not found:
        raise FileError("Files that start with ~$ are Excel's lock files, not workbooks.")
    return dict(found.values())


def _is_workbook(path: Path) -> bool:
    return path.suffix.lower() in _SUFFIXES and not path.name.startswith(("~$", "._")) and path.is_file()


def outputs_in(folder: Path, files: Mapping[Path, Path]) -> dict[Path, Path]:
    """Returns where each file's copy goes, and makes the folders."""
    taken: dict[str, Path] = {}
    for file, name in files.items():
        if (other := taken.setdefault(str(name).lower(), file)) != file:
            raise FileError(
                f"{other} and {file} would both be written to {folder / name}. Recalculate them separately."
            )
    if folder.suffix.lower() in _SUFFIXES and not folder.is_dir():
        raise FileError(f"With several workbooks or a folder, the output is a folder, not a file like {folder.name}.")
    try:
        for name in files.values():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise FileError(f"Cannot make the folder {folder}: {error.strerror}.") from None
    return {file: folder / name for file, name in files.items()}


def run_job(job: Job) -> Recalculation:
    try:
        return recalculate(job.source, job.output, inputs=job.inputs, in_place=job.in_place, overwrite=job.overwrite)
    except FileError as error:
        return Recalculation(job.source, failure=str(error))
    except Exception as error:  # A fault of ours must not cost the user the other files.
        return Recalculation(job.source, failure=f"{job.source.name} could not be recalculated: {error!r}.")


def run_jobs(jobs: Sequence[Job], workers: int | None = None) -> Iterator[Recalculation]:
    """Yields each outcome as soon as it is ready."""
    if len(jobs) == 1:
        return iter([run_job(jobs[0])])
    from .pool import run_on_pool

    return progress.counted("Recalculating workbooks", run_on_pool(run_job, jobs, workers, _crashed), len(jobs))


def _crashed(job: Job) -> Recalculation:
    failure = f"{job.source.name} crashed the calculation; it may be too large for the memory."
    return Recalculation(job.source, failure=failure)
