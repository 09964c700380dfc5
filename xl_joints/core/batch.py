"""Runs a rule on arrays of joints. A row that fails here is run again alone, which gives its message."""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .call import is_ambiguous_when_bare, read_argument, result_scales, run, run_body
from .errors import JointError
from .judging import Judgement, conditions, is_plain, judge, judgement_from, verdict_of
from .kinds import Flag, Kind, Number, Reading, Taper, is_empty
from .lists.values import Listed
from .messages import kind_of
from .rule import Parameter, Rule
from .unchecked import Mode
from .units import BOOKS, Measured, System, Unit
from .verdicts import Verdict
from .vocabulary import Condition, recording

Array = NDArray[Any]


class Batch(NamedTuple):
    """A batch has an array for each result, which is masked in failed rows and where a mode was not checked."""

    results: list[Array]
    failures: dict[int, JointError]
    verdicts: Array | None = None  # where they were asked for
    cautioned: Sequence[Sequence[int]] = ()  # with the verdicts: the rows that have a plain caution, by its kind
    unchecked: Mapping[Mode, Array] = {}  # with the verdicts: for each mode, whether each row leaves it out
    conditions: Sequence[tuple[Any, list[Condition]]] = ()  # with the verdicts: of each group of rows that ran together


@dataclass
class _Column:
    """A column holds one argument's values for all rows. Each of the masks may be a single bool."""

    values: Any = None
    options: list[Any] | None = None  # if set, `values` are places in this list
    absent: Any = False
    bad: Any = False
    bare: Any = False
    foreign: Any = False  # in a unit that is not made of kg, t and cm


def run_batch(
    rule: Rule,
    columns: Sequence[Any],
    size: int,
    system: System | None,
    decimal_mark: str | None = None,
    judged: bool = False,
) -> Batch:
    """Each of `columns` is a single value or a flat array of `size` values, either of them perhaps `Measured`."""
    if any(parameter.kind.many for parameter in rule.parameters):
        return _row_by_row(rule, columns, size, system, decimal_mark)
    reading = Reading(system, decimal_mark)
    read = [_read(parameter, column, reading) for parameter, column in zip(rule.parameters, columns, strict=True)]
    failed = _unreadable(read, size, system)
    parts, of_groups = [], []
    verdicts = np.full(size, Verdict.ERROR.value, object) if judged else None
    cautions: dict[str, Array] = defaultdict(lambda: np.zeros(size, bool))
    unchecked: dict[Mode, Array] = defaultdict(lambda: np.zeros(size, bool))
    for rows, arguments in _groups(read, failed):
        try:
            with recording() as record, np.errstate(all="ignore"):
                parts.append((rows, run_body(rule, arguments, system or BOOKS)))
                if verdicts is not None:
                    verdicts[rows] = verdict_of(rule, found := conditions(rule, arguments, record, system or BOOKS))
                    of_groups.append((rows, found))
                    for each in found:
                        if is_plain(each.verdict):
                            words = [value for value in each.values if isinstance(value, str)]
                            cautions[" ".join([each.message, *words])][rows] |= each.holds
                    for mode in record.unchecked:
                        unchecked[mode][rows] = mode.applies
            for requirement in record.requirements:
                failed[rows] |= ~requirement.holds
        except JointError:
            failed[rows] = True
    failures = {row: _failure(rule, columns, row, system, decimal_mark) for row in np.flatnonzero(failed).tolist()}
    if verdicts is not None:
        verdicts[failed] = Verdict.ERROR.value
    scales = result_scales(rule, system or BOOKS) or [1.0] * len(rule.results)
    results = [_assemble(parts, place, scale, failed) for place, scale in enumerate(scales)]
    cautioned = [having for holds in cautions.values() if (having := np.flatnonzero(holds & ~failed).tolist())]
    left_out = {mode: rows for mode, holds in unchecked.items() if (rows := holds & ~failed).any()}
    return Batch(results, failures, verdicts, cautioned, left_out, of_groups)


def _unreadable(read: list[_Column], size: int, system: System | None) -> Array:
    """Marks the rows with a bad value, or, where no units are given, with a bare number beside a foreign unit."""
    failed = np.zeros(size, bool)
    for column in read:
        if np.any(column.bad):  # numpy is slow to combine an array with a single bool.
            failed |= column.bad
    if system is None and any(np.any(column.foreign) for column in read):
        failed |= sum(column.bare for column in read) * sum(column.foreign for column in read) > 0
    return failed


def _failure(rule: Rule, columns: Sequence[Any], row: int, system: System | None, mark: str | None) -> JointError:
    try:
        run(rule, [_entry(column, row) for column in columns], system, mark)
    except JointError as error:
        return error
    # Array and single arithmetic can differ in the last bit, which matters only on a limit.
    return JointError("The joint lies exactly on a limit of the rule.")


def _row_by_row(
    rule: Rule, columns: Sequence[Any], size: int, system: System | None, decimal_mark: str | None
) -> Batch:
    """Runs a rule that takes a whole range for one joint, and so cannot run on arrays of joints."""
    results: list[Array] = [np.ma.masked_array(np.zeros(size, _dtype(each.kind)), True) for each in rule.results]
    failures = {}
    for row in range(size):
        try:
            values = run(rule, [_entry(column, row) for column in columns], system, decimal_mark)
        except JointError as error:
            failures[row] = error
            continue
        for array, value in zip(results, values, strict=True):
            array[row] = value.values if isinstance(value, Listed) else np.ma.masked if value is None else value
    judgements = [judge_row(rule, columns, row, system, decimal_mark) for row in range(size)]
    cautioned: dict[Hashable, list[int]] = {}
    for row, judgement in enumerate(judgements):
        for finding in (each for each in judgement.findings if is_plain(each.verdict)):
            cautioned.setdefault(kind_of(finding.text), []).append(row)
    verdicts = np.array([each.verdict.value for each in judgements], object)
    results = [array if failures or np.ma.is_masked(array) else np.ma.getdata(array) for array in results]
    modes = dict.fromkeys(mode for each in judgements for mode in each.unchecked)
    unchecked = {mode: np.array([mode in each.unchecked for each in judgements]) for mode in modes}
    return Batch(results, failures, verdicts, list(cautioned.values()), unchecked)


def judge_row(
    rule: Rule, columns: Sequence[Any], row: int, system: System | None, decimal_mark: str | None = None
) -> Judgement:
    """Judges one row alone, which gives the reasons for its verdict."""
    return judge(rule, [_entry(column, row) for column in columns], system, decimal_mark)


def judge_rows(
    rule: Rule, columns: Sequence[Any], size: int, batch: Batch, system: System | None, decimal_mark: str | None = None
) -> list[Judgement]:
    """Words the findings of all the joints of a judged batch. Only a joint that failed there is run again."""
    found: dict[int, list[Condition]] = {}
    for group, of_group in batch.conditions:
        rows = np.arange(size)[group].tolist()
        found |= {row: [] for row in rows}
        for each in of_group:
            for place in np.flatnonzero(np.broadcast_to(each.holds, len(rows))).tolist():
                values = tuple(_entry(value, place if np.ndim(value) else 0) for value in each.values)
                found[rows[place]].append(each._replace(holds=True, values=values))
    unchecked = [(mode, applies.tolist()) for mode, applies in batch.unchecked.items()]
    reading = Reading(system, decimal_mark)

    def judgement(row: int) -> Judgement:
        if row not in found or row in batch.failures:
            return judge_row(rule, columns, row, system, decimal_mark)
        names_an_input = any(each.about for each in found[row])
        values = [_entry(column, row) for column in columns] if names_an_input else []
        return judgement_from(rule, values, reading, found[row], [mode for mode, applies in unchecked if applies[row]])

    return [*map(judgement, range(size))]


def _dtype(kind: Kind) -> type:
    return object if kind.many or not kind.numeric else bool if isinstance(kind, Flag) else float


def _entry(column: Any, row: int) -> Any:
    if isinstance(column, Measured):
        return Measured(_entry(column.value, row), column.unit)
    return column.item(row) if isinstance(column, np.ndarray) else column


def _read(parameter: Parameter, column: Any, reading: Reading) -> _Column:
    kind = parameter.kind
    values, unit = column if isinstance(column, Measured) else (column, None)
    if not isinstance(values, np.ndarray):
        return _read_one(parameter, column, reading)
    if isinstance(kind, Flag) and values.dtype == bool:
        return _Column(values)
    if not isinstance(kind, Number) or (unit and isinstance(kind, Taper)):
        return _read_mixed(parameter, values.tolist(), unit, reading)
    if values.dtype.kind in "fiu":
        return _read_numbers(kind, values, unit, reading)
    # A survey's column is mostly numbers, with a few empty cells or words among them.
    plain = np.array([type(value) is float for value in values.tolist()], bool)
    numbers = _read_numbers(kind, values[plain].astype(float), unit, reading)
    others = _read_mixed(parameter, values[~plain].tolist(), unit, reading)
    merged = _Column(np.zeros(len(values)), None, *np.zeros((4, len(values)), bool))
    for name in ("values", "absent", "bad", "bare", "foreign"):
        getattr(merged, name)[plain], getattr(merged, name)[~plain] = getattr(numbers, name), getattr(others, name)
    return merged


def _read_numbers(kind: Number, values: Array, unit: Unit | None, reading: Reading) -> _Column:
    try:
        factor = kind.factor(unit, reading.system)
    except JointError:
        return _Column(0.0, bad=True)
    numbers = values.astype(float, copy=False) if factor == 1 else values.astype(float, copy=False) * factor
    read = _Column(numbers, foreign=unit is not None and not unit.like_the_books)
    if numbers.size and not (kind.low <= numbers.min() and numbers.max() <= kind.high):
        read.bad = ~((kind.low <= numbers) & (numbers <= kind.high))
    if kind.whole and values.dtype.kind == "f":
        read.bad = read.bad | (np.floor(numbers) != numbers)
    if kind.dimension and unit is None:
        read.bare = kind.low > 0 or numbers != 0
    return read


def _read_one(parameter: Parameter, value: Any, reading: Reading) -> _Column:
    try:
        argument = read_argument(parameter, value, reading)
    except JointError:
        return _Column(bad=True)
    measured = parameter.kind.dimension is not None and not is_empty(value)
    return _Column(
        argument,
        bare=measured and reading.unit is None and is_ambiguous_when_bare(argument),
        foreign=measured and reading.unit is not None and not reading.unit.like_the_books,
    )


def _read_mixed(parameter: Parameter, values: list[Any], unit: Any, reading: Reading) -> _Column:
    """Reads each distinct value once. The type is part of the key because TRUE equals 1."""
    distinct: dict[tuple[type, Any], int] = {}
    try:
        places = np.array([distinct.setdefault((type(value), value), len(distinct)) for value in values], int)
        originals = [value for _, value in distinct]
    except TypeError:
        places, originals = np.arange(len(values)), values
    each = [_read_one(parameter, Measured(value, unit) if unit else value, reading) for value in originals]
    bad, bare, foreign = (
        np.array([getattr(one, mask) for one in each], bool)[places] for mask in ("bad", "bare", "foreign")
    )
    if not parameter.kind.numeric:
        return _Column(places, [one.values for one in each], False, bad, bare, foreign)
    numbers = np.array([one.values or 0 for one in each], bool if isinstance(parameter.kind, Flag) else float)
    absent = np.array([one.values is None for one in each], bool)[places]
    return _Column(numbers[places], None, absent, bad, bare, foreign)


def _groups(columns: list[_Column], failed: Array) -> Iterator[tuple[Any, list[Any]]]:
    """Splits the readable rows into groups that make the same choices and leave out the same arguments."""
    keys = [column.values if column.options is not None else column.absent for column in columns]
    keys = [key for key in keys if isinstance(key, np.ndarray) and key.any()]
    groups: list[Any]
    if failed.all():
        groups = []
    elif not keys and not failed.any():
        groups = [slice(None)]
    else:
        rows = np.flatnonzero(~failed)
        combined = np.zeros(len(rows), np.int64)
        for key in keys:
            combined = np.unique(combined * (int(key.max()) + 1) + key[rows], return_inverse=True)[1]
        order = np.argsort(combined, kind="stable")
        groups = np.split(rows[order], np.flatnonzero(np.diff(combined[order])) + 1)
    for group in groups:
        yield group, [_argument(column, group) for column in columns]


def _argument(column: _Column, rows: Any) -> Any:
    first = 0 if isinstance(rows, slice) else rows[0]
    if column.options is not None:
        return column.options[column.values[first]]
    if isinstance(column.absent, np.ndarray) and column.absent[first]:
        return None
    return column.values[rows] if isinstance(column.values, np.ndarray) else column.values


def _assemble(parts: list[tuple[Any, Sequence[Any]]], place: int, scale: float, failed: Array) -> Array:
    pieces = [
        (rows, results[place] if scale == 1 else results[place] / scale)
        for rows, results in parts
        if results[place] is not None
    ]
    is_one_group = len(pieces) == 1 and isinstance(pieces[0][0], slice)
    if is_one_group and not failed.any() and not hasattr(pieces[0][1], "mask"):  # np.ma is slow to import.
        value = pieces[0][1]
        # A result that is merely an argument is a view of the caller's array, and must not stay one.
        return value if isinstance(value, np.ndarray) and value.base is None else np.full(len(failed), value)
    whole = np.zeros(
        len(failed), np.result_type(*(np.asarray(value).dtype for _, value in pieces)) if pieces else float
    )
    missing = np.ones(len(failed), bool)
    for rows, value in pieces:
        whole[rows], missing[rows] = value, np.ma.getmask(value)
    missing |= failed
    return np.ma.masked_array(whole, missing) if missing.any() else whole
