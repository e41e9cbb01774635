"""A study with its solutions, each computed when it is first asked for."""

from studies.elastic_motion import ElasticMotion
from studies.excitation import Excitation
from studies.lazy import lazy
from studies.motion import Motion
from studies.rigid_motion import RigidMotion
from studies.schema.study import Study


class Analysis:
    def __init__(self, study: Study) -> None:
        self.study = study

    @lazy
    def excitation(self) -> Excitation:
        return Excitation(self.study)

    @lazy
    def rigid(self) -> RigidMotion:
        return RigidMotion(self.study, self.excitation)

    @lazy
    def elastic(self) -> ElasticMotion:
        return ElasticMotion(self.study, self.excitation)

    @property
    def motion(self) -> Motion:
        """The model that the study's own results come from."""
        return self.elastic if self.study.driveline.shafts else self.rigid
