"""Recalculates one workbook."""

from collections.abc import Mapping
from pathlib import Path

from xl_joints import progress
from xl_joints.files import FileError, PathLike, check_target, writing
from xl_joints.recalc.assessing.assessment import assess
from xl_joints.recalc.assessing.coverage import coverage
from xl_joints.recalc.assessing.unit_warnings import unit_warnings
from xl_joints.recalc.calculate.calculation import Calculation
from xl_joints.recalc.store import Storing
from xl_joints.xlsx.package import Package
from xl_joints.xlsx.workbook import Workbook

from .inputs import set_inputs
from .results import Changed, Recalculation, entries, errors_and_doubts, input_entries, shown_results


def calculated(package: Package, inputs: Mapping[str, object] | None = None) -> Calculation:
    calculation = Calculation(Workbook(package))
    set_inputs(calculation, inputs or {})
    calculation.calculate()
    return calculation


def with_values(package: Package) -> bytes:
    """Stores the values that are missing in a workbook that we have just made."""
    calculation = Calculation(Workbook(package), keep_values=True)
    calculation.calculate()
    return Storing(calculation).content()


def recalculate(
    path: PathLike,
    output: PathLike | None = None,
    *,
    inputs: Mapping[str, object] | None = None,
    in_place: bool = False,
    overwrite: bool = False,
) -> Recalculation:
    """Recalculates a workbook without Excel, and stores the values in `output` or `in_place`, if either is given.

    `inputs` sets cells first, by defined name or as Sheet!A1. Raises FileError if the job cannot be done.
    """
    source = Path(path)
    if in_place and output is not None:
        raise FileError("Give an output file or ask for in-place, not both.")
    target = source if in_place else None if output is None else Path(output)
    package = Package.open(source)
    if target:
        if target.suffix.lower() != source.suffix.lower():
            reason = "Excel would not open it otherwise"
            raise FileError(f"{target.name} must end in {source.suffix}, like {source.name}: {reason}.")
        check_target(target, overwrite or in_place)
    progress.stage("Calculating the workbook")
    calculation = calculated(package, inputs)
    results = shown_results(calculation)
    progress.stage("Storing the values" if target else "Comparing the stored values")
    storing = Storing(calculation, {each.place for each in results})
    if target:
        with writing(target, overwrite or in_place) as stream:
            storing.write(stream)
    else:
        storing.compare()
    progress.stage("Finding the verdict")
    address, found = calculation.workbook.address, assess(calculation)
    scope = coverage(calculation, found)
    return Recalculation(
        source,
        target,
        input_entries(calculation),
        entries(calculation, results, storing.kept),
        *errors_and_doubts(calculation),
        [Changed(address(place), stored, value) for place, stored, value in storing.differences],
        storing.difference_count,
        sum(run.last - run.first + 1 for run in calculation.loaded.all_runs()),
        verdict=found.verdict,
        reproduced=next(filter(None, (each.reproduced() for each in found.sheets.values())), None),
        headline=scope.headline,
        counts=found.counts,
        causes=found.causes,
        findings=found.findings,
        cautions=found.cautions,
        warnings=unit_warnings(calculation, inputs or {}),
        check_count=scope.check_count,
        covers=scope.covers,
        not_covered=scope.not_covered,
    )
