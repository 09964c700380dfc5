"""Makes every committed file that is generated. Run `python -m tools.rebuild` in the project's root."""

from collections.abc import Callable
from pathlib import Path

from tools import reference
from xl_joints import starters
from xl_joints.core.verdicts import MARGIN
from xl_joints.files import write_file
from xl_joints.joints.sheets import EXAMPLES
from xl_joints.recalc import calculated, entries, shown_results
from xl_joints.xlsx.package import Package

_TABLES_MARK = "<!-- From here on, made by `python -m tools.rebuild`. -->"


def examples_page() -> str:
    """The page's own text, and below it each printed figure beside the computed one."""
    parts = [Path("docs/examples.md").read_text("utf-8").partition(_TABLES_MARK)[0] + _TABLES_MARK]
    for name, sheet in EXAMPLES.items():
        calculation = calculated(Package(starters.EXAMPLES[name].build(), name))
        rows = []
        for entry in entries(calculation, shown_results(calculation), {}):
            if (printed := sheet.printed.get(entry.name)) and isinstance(entry.value, float):
                off = printed.value / entry.value - 1
                verdict = "" if abs(off) <= MARGIN - 1 else printed.note.lower()
                figures = (
                    f"{printed.value:g}",
                    f"{float(f'{entry.value:.4g}'):g}",
                    entry.unit,
                    f"{round(off, 3) + 0:+.1%}",
                )
                rows.append((f"`{entry.name}`", entry.meaning, *figures, verdict))
        header = ["symbol", "meaning", "printed", "computed", "unit", "off by", "verdict"]
        parts += [f"### [{sheet.title}](../workbooks/{name}.xlsx)", reference.markdown_table(header, list(rows))]
    return "\n\n".join(parts) + "\n"


TEXTS: dict[str, Callable[[], str]] = {
    "docs/functions.md": reference.reference_page,
    "docs/examples.md": examples_page,
    "xl_joints/__init__.pyi": reference.type_stub,
}
WORKBOOKS: dict[str, Callable[[], bytes]] = {
    **{f"workbooks/{name}.xlsx": starter.build for name, starter in starters.EXAMPLES.items()},
    **{f"templates/{name}.xlsx": starter.build for name, starter in starters.TEMPLATES.items()},
    **{
        f"templates/portable/{name}.xlsx": starter.portable
        for name, starter in starters.TEMPLATES.items()
        if starter.is_portable
    },
}

if __name__ == "__main__":
    for file, make in (TEXTS | WORKBOOKS).items():
        content = make()
        Path(file).parent.mkdir(parents=True, exist_ok=True)
        write_file(Path(file), content.encode() if isinstance(content, str) else content, overwrite=True)
