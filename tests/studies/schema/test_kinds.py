"""A kind that is declared and not solved must not pass for one that is."""

import subprocess
import sys

import pytest

from studies.schema.section import Kinds
from studies.schema.valved_models import Delivering, Pump
from tasks import ROOT

UNSOLVED = """
from typing import final

from studies.schema.absorbers.tuned import FreeWeights
from studies.schema.driven_machine import Driven
from studies.schema.valved_models import Delivering
from studies.schema.valved_models import Pump

@final
class Blower(Delivering): ...

@final
class Propeller(Driven): ...

@final
class Rollers(FreeWeights): ...

@final
class Vacuum(Pump): ...
"""


def test_the_type_check_fails_for_each_unsolved_kind(tmp_path):
    (tmp_path / "unsolved.py").write_text(UNSOLVED, encoding="utf-8")
    command = [sys.executable, "-m", "mypy", "--cache-dir", tmp_path, tmp_path / "unsolved.py"]
    said = subprocess.run(
        command, cwd=ROOT, capture_output=True, encoding="utf-8", check=False
    ).stdout
    for name in ("Blower", "Propeller", "Rollers"):
        assert f"Final class unsolved.{name} has abstract attributes" in said
    assert 'Cannot inherit from final class "Pump"' in said


@pytest.mark.parametrize("base", [Delivering, Pump])
def test_a_kind_cannot_be_listed_without_the_mark_that_the_type_check_needs(base):
    class Blower(base): ...

    with pytest.raises(TypeError, match="Blower must be declared @final"):
        Kinds("Gas", kinds=(Blower,))
