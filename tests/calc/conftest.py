import pytest

from tests.calc.office import Office
from tests.samples import ROOT


@pytest.fixture
def bare_office():
    yield (made := Office())
    made.close()


@pytest.fixture(scope="session")
def office():
    """With the committed extension."""
    made = Office()
    made.install((ROOT / "addins" / "xl_joints.oxt").read_bytes())
    yield made
    made.close()
