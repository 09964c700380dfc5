"""The joints of iron construction and old machinery, by the classical German handbooks.

Every worksheet function is here under its name in lower case; __init__.pyi has the signatures.
"""

from importlib import import_module
from typing import Any

from xl_joints.api import FUNCTIONS
from xl_joints.core.errors import CellError, JointError
from xl_joints.files import FileError

__version__ = "0.1.0"

# These load the formula engine or pandas, so they are imported when first asked for.
_ON_DEMAND = {
    "recalculate": "xl_joints.recalc",
    "Recalculation": "xl_joints.recalc",
    "run_cases": "xl_joints.recalc.cases",
}

globals().update(FUNCTIONS)
__all__ = ["CellError", "FileError", "JointError"]
__all__ += FUNCTIONS


def __getattr__(name: str) -> Any:
    if name not in _ON_DEMAND:
        raise AttributeError(f"module 'xl_joints' has no attribute {name!r}")
    return getattr(import_module(_ON_DEMAND[name]), name)
