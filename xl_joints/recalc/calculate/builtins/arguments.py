"""Names the kinds of argument that a built-in function takes."""

from enum import Enum, auto


class Takes(Enum):
    NUMBER = auto()
    TEXT = auto()
    FLAG = auto()  # TRUE or FALSE
    SCALAR = auto()  # one value of any type; an error there becomes the result
    SCALAR_OR_ERROR = auto()
    RANGE = auto()
    ARRAY = auto()  # a range, in which even a plain formula calculates with arrays, as in SUMPRODUCT
    BRANCH = auto()  # an argument that may become the result, as in IF


NUMBER, TEXT, FLAG, SCALAR, SCALAR_OR_ERROR, RANGE, ARRAY, BRANCH = Takes
# A function that gets an array for one of these is applied to each entry.
SINGLE_VALUES = (NUMBER, TEXT, FLAG, SCALAR, SCALAR_OR_ERROR)
