"""Measures the recalculation against workbooks that Excel saved: `python -m tests.excel_saved FOLDER [-v]`."""

import math
import sys
import tempfile
import warnings
from collections import Counter
from pathlib import Path
from typing import NamedTuple

import openpyxl
from openpyxl.utils.datetime import to_excel

from xl_joints import recalculate

from .books import stripped


class Outcome(NamedTuple):
    file: str
    cell: str
    formula: str
    verdict: str  # right, wrong or doubt
    detail: object


def agree(excel, ours):
    excel, ours = (
        to_excel(value) if hasattr(value, "isoformat") or hasattr(value, "days") else value for value in (excel, ours)
    )
    if type(excel) in (int, float) and type(ours) in (int, float):
        return math.isclose(excel, ours, rel_tol=1e-9, abs_tol=1e-14)
    # Excel stores its newer errors as #VALUE!, with the real one in another part.
    return (excel == ours and type(excel) is type(ours)) or (excel == "#VALUE!" and ours in ("#SPILL!", "#CALC!"))


def outcomes(path):
    with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings():
        warnings.simplefilter("ignore")
        source, output = Path(folder, "in.xlsx"), Path(folder, "out.xlsx")
        source.write_bytes(stripped(path.read_bytes()))
        doubts = dict(recalculate(source, output).doubts)
        formulas = openpyxl.load_workbook(path)
        excel, ours = (openpyxl.load_workbook(each, data_only=True) for each in (path, output))
    for sheet in formulas.worksheets:
        for cell in list(sheet._cells.values()):
            if cell.data_type != "f":
                continue
            address, text = f"{sheet.title}!{cell.coordinate}", str(getattr(cell.value, "text", cell.value))
            if address in doubts:
                yield Outcome(path.name, address, text, "doubt", doubts[address])
                continue
            extent = getattr(cell.value, "ref", cell.coordinate)
            extent = extent if ":" in extent else f"{extent}:{extent}"
            pairs = [
                (a.value, b.value)
                for rows in zip(excel[sheet.title][extent], ours[sheet.title][extent], strict=True)
                for a, b in zip(*rows, strict=True)
                if not agree(a.value, b.value)
            ]
            yield Outcome(path.name, address, text, "wrong" if pairs else "right", pairs[:3])


def measure(folder):
    return [outcome for path in sorted(Path(folder).glob("*.xlsx")) for outcome in outcomes(path)]


if __name__ == "__main__":
    found = measure(sys.argv[1])
    for outcome in found:
        if outcome.verdict != "right" and "-v" in sys.argv:
            print(*outcome, sep="\t")
    for verdict, count in Counter(outcome.verdict for outcome in found).items():
        print(f"{verdict}: {count} of {len(found)} formula cells, {count / len(found):.3%}")
