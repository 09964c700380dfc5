"""Every function has an answer from outside, or an independent calculation."""

import inspect

from tests.validation_page import WITH_NEITHER, independent_tests


def test_no_function_rests_on_our_own_output():
    forgotten = WITH_NEITHER.difference(*independent_tests().values())
    assert not forgotten, "add a printed answer to tests/data, or a test to tests/joints/test_independent.py"


def test_an_independent_test_says_what_it_does_and_calls_what_it_names():
    for test, names in independent_tests().items():
        assert test.__doc__, test.__name__
        assert [name for name in names if f"xj.{name.lower()}(" not in inspect.getsource(test)] == [], test.__name__
