"""The diesel and the spark-ignition engine, from the figures on a data sheet."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from math import radians
from typing import Annotated, Any, ClassVar, final

import numpy as np

from solvers.gas import combustion_cycle
from solvers.gas.valved_cycles import (
    Chamber,
)
from solvers.numerics.arrays import Array, Value, per_point
from studies.common.caching import cache_per_object
from studies.schema.angle_tables import CyclePeriod
from studies.schema.field_types import Number
from studies.schema.forcing import Piston, Running
from studies.schema.gas_models import Efficiency, Exponent, GasModel
from studies.schema.section import RuleViolation
from studies.units.dimensions import (
    ANGLE,
    ATMOSPHERE,
    POWER,
    PRESSURE,
    PRESSURE_RISE,
    SPEED,
)

_FEW_LOADS = 16
_TIMINGS = {
    2: {"exhaust_opening": radians(130), "blowdown": radians(70), "trapped_stroke": 1.0},
    1: {"exhaust_opening": radians(105), "blowdown": radians(45), "trapped_stroke": 0.8},
}
"""The defaults of an engine's fields that depend on its revolutions per cycle."""

CompressionRatio = Annotated[
    Value,
    Number(
        "Compression ratio",
        "Greatest over least cylinder volume. In a two-stroke, count from where the ports close.",
        least=2,
        most=40,
    ),
]
BurnStart = Annotated[
    Value,
    Number(
        "Start of burn",
        "Start of combustion after top dead centre, at every load. A peak pressure sets "
        "it instead.",
        ANGLE,
        least=radians(-60),
        most=radians(30),
        advanced=True,
    ),
]
BurnDuration = Annotated[
    Value,
    Number(
        "Burn duration",
        "The crank angle in which 99.9 % of the fuel burns.",
        ANGLE,
        least=radians(5),
        most=radians(150),
        advanced=True,
    ),
]
BurnShape = Annotated[
    Value,
    Number(
        "Burn shape",
        "The exponent of Wiebe's curve, m + 1. A higher one starts more gently.",
        least=1,
        most=6,
        advanced=True,
    ),
]
UnboostedMeanPressure = Annotated[
    Value,
    Number(
        "Unboosted BMEP",
        "The highest BMEP of a naturally aspirated engine. Above it, an empty boost is estimated.",
        PRESSURE_RISE,
        positive=True,
        advanced=True,
    ),
]
MeanPressurePerIntake = Annotated[
    Value,
    Number(
        "BMEP per intake",
        "A boosted engine's BMEP over its absolute intake pressure. It estimates an empty boost.",
        least=1,
        most=30,
        advanced=True,
    ),
]


class Engine(GasModel):
    throttled: ClassVar[bool]
    half_burnt_bounds: ClassVar[tuple[float, float]]
    """Of the search for a peak pressure. Beyond them it is said not to fit."""

    period: CyclePeriod = 2
    rated_power: Annotated[
        Value | None,
        Number(
            "Rated power",
            "The whole engine's brake power, from its nameplate.",
            POWER,
            positive=True,
        ),
    ] = None
    rated_speed: Annotated[
        Value | None,
        Number(
            "Rated speed",
            "The speed at which the engine gives its rated power.",
            SPEED,
            positive=True,
        ),
    ] = None
    mean_pressure: Annotated[
        Value | None,
        Number(
            "Full-load BMEP",
            "The brake mean effective pressure, in place of the rated power.",
            PRESSURE_RISE,
            positive=True,
        ),
    ] = None
    compression_ratio: CompressionRatio
    boost: Annotated[
        Value | None,
        Number(
            "Boost",
            "Intake gauge pressure at full load. If empty, it is estimated from the BMEP.",
            PRESSURE_RISE,
            least=0,
        ),
    ] = None
    peak_pressure: Annotated[
        Value | None,
        Number(
            "Peak pressure",
            "The peak firing pressure at full load, if known.",
            PRESSURE,
            positive=True,
        ),
    ] = None
    mechanical_efficiency: Efficiency = 0.85
    exponent: Exponent
    burn_start: BurnStart
    burn_duration: BurnDuration
    burn_shape: BurnShape
    exhaust_opening: Annotated[
        Value | None,
        Number(
            "Exhaust opens",
            "Crank angle after top dead centre: typically 130°, or 105° in a two-stroke.",
            ANGLE,
            least=radians(80),
            most=radians(180),
            advanced=True,
        ),
    ] = None
    blowdown: Annotated[
        Value | None,
        Number(
            "Blowdown",
            "The angle over which the pressure then falls. Typically 70°, or 45° in a two-stroke.",
            ANGLE,
            least=radians(1),
            most=radians(120),
            advanced=True,
        ),
    ] = None
    trapped_stroke: Annotated[
        Value | None,
        Number(
            "Trapped stroke",
            "The share of the stroke that the compression ratio counts. "
            "Typically 1, or 0.8 in a two-stroke.",
            least=0.5,
            most=1,
            advanced=True,
        ),
    ] = None
    back_pressure: Annotated[
        Value,
        Number(
            "Back pressure",
            "A four-stroke's exhaust gauge pressure, from its silencer. The default is typical.",
            PRESSURE_RISE,
            least=0,
            most=2e5,
            advanced=True,
        ),
    ] = 5e3
    turbine_share: Annotated[
        Value,
        Number(
            "Turbine share",
            "The share of the boost that a turbine adds to a four-stroke's back pressure: "
            "0 with a supercharger. The default is typical.",
            least=0,
            most=2,
            advanced=True,
        ),
    ] = 0.8
    unboosted_mean_pressure: UnboostedMeanPressure
    mean_pressure_per_intake: MeanPressurePerIntake

    @property
    def revolutions(self) -> int:
        return self.period

    def brake_mean_pressure(self, swept_by_engines: Value) -> Value:
        """BMEP at full load."""
        if self.rated_power is None or self.rated_speed is None:
            assert self.mean_pressure is not None
            return self.mean_pressure
        return self.rated_power / (self.rated_speed * swept_by_engines)

    def friction_pressure(self, swept_by_engines: Value) -> Value:
        """FMEP, which is the same at every load."""
        return self.brake_mean_pressure(swept_by_engines) * (1 / self.mechanical_efficiency - 1)

    def boost_in_force(self, swept_by_engines: Value) -> Value:
        """As given, or else estimated."""
        if self.boost is not None:
            return self.boost
        return combustion_cycle.estimated_boost(
            self.brake_mean_pressure(swept_by_engines),
            self.unboosted_mean_pressure,
            self.mean_pressure_per_intake,
            ATMOSPHERE,
        )

    def effective(self, key: str) -> Any:
        if key == "burn_start" and self.peak_pressure is not None:
            return None
        value = super().effective(key)
        return _TIMINGS[self.period].get(key) if value is None else value

    def chamber_pressure(
        self, chamber: Chamber, piston: Piston, running: Running, crank_end: bool
    ) -> Array:
        cycle = _engine_cycle(chamber, self, piston.swept_by_engines)
        return cycle.pressure(running.load, running.misfire)

    def torque(self, piston: Piston, running: Running) -> Array:
        """The cycle is linear in the load, so two spectra serve any number of loads."""
        if np.size(running.load) <= _FEW_LOADS:
            return super().torque(piston, running)
        idle = super().torque(piston, replace(running, load=0.0))
        full = super().torque(piston, replace(running, load=1.0))
        return idle + per_point(running.load) * (full - idle)

    def violations(self) -> Iterator[RuleViolation]:
        if self.rated_power is None and self.mean_pressure is None:
            yield RuleViolation("rated_power", "Give the rated power, or else the BMEP.")
        elif self.rated_power is not None and self.mean_pressure is not None:
            yield RuleViolation("mean_pressure", "Give the rated power or the BMEP, not both.")
        elif self.rated_power is not None and self.rated_speed is None:
            yield RuleViolation("rated_speed", "Is needed with the rated power.")
        if self.peak_pressure is not None and "burn_start" in self.model_fields_set:
            yield RuleViolation(
                "burn_start", "Give the peak pressure or the start of the burn, not both."
            )


@cache_per_object
def _engine_cycle(chamber: Chamber, gas: Engine, swept_by_engines: Value) -> combustion_cycle.Cycle:
    engine = combustion_cycle.Engine(
        compression_ratio=gas.compression_ratio,
        exponent=gas.exponent,
        brake_pressure=gas.brake_mean_pressure(swept_by_engines),
        friction_pressure=gas.friction_pressure(swept_by_engines),
        ambient=ATMOSPHERE,
        boost=gas.boost_in_force(swept_by_engines),
        peak_pressure=gas.peak_pressure,
        burn_start=gas.burn_start,
        half_burnt_bounds=gas.half_burnt_bounds,
        burn_duration=gas.burn_duration,
        burn_shape=gas.burn_shape,
        exhaust_opening=gas.effective("exhaust_opening"),
        blowdown=gas.effective("blowdown"),
        trapped_stroke=gas.effective("trapped_stroke"),
        back_pressure=gas.back_pressure,
        turbine_share=gas.turbine_share,
        throttled=gas.throttled,
    )
    return combustion_cycle.engine_cycle(engine, chamber)


@final
class Diesel(Engine):
    kind: ClassVar[str] = "diesel"
    title: ClassVar[str] = "Diesel engine"
    starter: ClassVar[Mapping[str, Any]] = {"mean_pressure": "7 bar"}
    throttled: ClassVar[bool] = False
    half_burnt_bounds: ClassVar[tuple[float, float]] = (radians(-10), radians(25))

    compression_ratio: CompressionRatio = 16.0
    # The exponent and the burn fit the traces of docs/method.md; the rules for boost are typical.
    exponent: Exponent = 1.33
    burn_start: BurnStart = radians(-2)
    burn_duration: BurnDuration = radians(85)
    burn_shape: BurnShape = 1.5
    unboosted_mean_pressure: UnboostedMeanPressure = 8e5
    mean_pressure_per_intake: MeanPressurePerIntake = 5.0


@final
class SparkIgnition(Engine):
    kind: ClassVar[str] = "spark_ignition"
    title: ClassVar[str] = "Spark-ignition engine"
    starter: ClassVar[Mapping[str, Any]] = {"mean_pressure": "10 bar"}
    throttled: ClassVar[bool] = True
    half_burnt_bounds: ClassVar[tuple[float, float]] = (radians(-25), radians(30))

    compression_ratio: CompressionRatio = 10.0
    # Typical, and fitted to no trace. The start puts the peak about 14° after dead centre.
    exponent: Exponent = 1.3
    burn_start: BurnStart = radians(-16)
    burn_duration: BurnDuration = radians(50)
    burn_shape: BurnShape = 3.0
    unboosted_mean_pressure: UnboostedMeanPressure = 14e5
    mean_pressure_per_intake: MeanPressurePerIntake = 11.0
