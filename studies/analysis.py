"""A study with its solutions, each computed when it is first asked for."""

from typing import Any

from studies.elastic_motion import ElasticMotion, LockedMotion
from studies.excitation import Excitation
from studies.lazy import lazy
from studies.motion import Motion
from studies.rigid_motion import RigidMotion
from studies.schema.study import Study


class Analysis:
    def __init__(self, study: Study, shape: tuple[int, ...] = ()) -> None:
        self.study = study
        self.shape = shape
        """That of the points, where some of the study's numbers are arrays."""
        self.kept: dict[object, Any] = {}
        """Results that several metrics share."""

    @lazy
    def excitation(self) -> Excitation:
        return Excitation(self.study)

    @lazy
    def rigid(self) -> Motion:
        model = LockedMotion if self.study.driveline.excitations else RigidMotion
        return model(self.study, self.excitation)

    @lazy
    def elastic(self) -> ElasticMotion:
        return ElasticMotion(self.study, self.excitation)

    @property
    def motion(self) -> Motion:
        """The model that the study's own results come from."""
        return self.elastic if self.study.driveline.is_elastic else self.rigid
