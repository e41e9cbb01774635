"""The rows of a driveline, each given at its own speed."""

from collections.abc import Iterator
from functools import reduce
from itertools import combinations
from typing import Annotated

import numpy as np
from pydantic import Field

from solvers.numerics.arrays import Value
from solvers.torsional.shaft_properties import section_modulus
from studies.common import size_limits
from studies.common.caching import lazy
from studies.schema.coupling import Coupling
from studies.schema.driven_machine import FLYWHEEL, MassDampingRatio
from studies.schema.field_types import Count, Name, Number, Reference, SpeedRatio, Switch
from studies.schema.propeller import Archer, Frahm, Propeller
from studies.schema.section import Group, Kinds, RuleViolation, Section
from studies.schema.shaft_geometry import Belt, Build, Disc, ElasticMesh, RigidLink, RoundShaft
from studies.schema.stress_rule import PropulsionRule
from studies.units.dimensions import ANGLE, DAMPING, INERTIA, LENGTH, SPEED, STIFFNESS, TORQUE

Order = Annotated[
    float,
    Number(
        "Order",
        "Cycles per revolution of that mass.",
        positive=True,
        most=size_limits.ORDER,
        fixed=True,
    ),
]

LOSS_KEYS = ("loss_factor", "relative_damping", "damping_ratio", "magnifier")
"""The ways to give one and the same hysteretic damping of a shaft."""


class Mass(Section):
    name: Annotated[str, Name("Name")]
    inertia: Annotated[
        Value | None,
        Number(
            "Inertia",
            "The moment of inertia, without pistons or connecting rods.",
            INERTIA,
            least=0,
        ),
    ] = None
    ratio: Annotated[
        Value, SpeedRatio("Ratio", "Its speed divided by the crankshaft's.", positive=True)
    ] = 1.0
    damping: Annotated[
        Value, Number("Damping", "Absolute damping, to ground.", DAMPING, least=0)
    ] = 0.0
    damping_ratio: MassDampingRatio = 0.0
    stiffness: Annotated[
        Value,
        Number(
            "Spring to ground",
            "The synchronising torque of a generator on the grid.",
            STIFFNESS,
            least=0,
        ),
    ] = 0.0
    pole_pairs: Annotated[
        int | None,
        Count(
            "Pole pairs",
            "A generator's pole pairs, to give its deviation in electrical degrees.",
            1,
            200,
        ),
    ] = None
    power_share: Annotated[
        Value,
        Number(
            "Share of the power",
            "The share that this mass absorbs. A propeller, or else the mass at which δ is "
            "reported, takes the rest.",
            least=0,
            most=1,
        ),
    ] = 0.0
    disc: Annotated[
        Disc | None,
        Group(
            "Disc",
            "Adds the inertia of a plain disc.",
            section=Disc,
            starter={"length": "50 mm", "diameter": "300 mm"},
        ),
    ] = None
    propeller: Annotated[
        Propeller | None,
        Kinds(
            "Propeller",
            "The water's damping, which follows the speed and the mean torque.",
            kinds=(Archer, Frahm),
        ),
    ] = None
    grounded: Annotated[
        bool,
        Switch("Ground", "It does not vibrate, so a shaft that leads to it is a shaft to ground."),
    ] = False

    @property
    def whole_inertia(self) -> Value:
        if self.grounded:
            return 0.0
        dry = (0.0 if self.inertia is None else self.inertia) + (
            self.disc.inertia if self.disc else 0.0
        )
        return dry * (1 + self.propeller.effective("entrained_water")) if self.propeller else dry

    def violations(self) -> Iterator[RuleViolation]:
        if self.inertia is None and self.disc is None and not self.grounded:
            yield RuleViolation("inertia", "Is missing.")


class Shaft(Section):
    name: Annotated[str, Name("Name")]
    from_: Annotated[str, Reference("From", "The mass at one end."), Field(alias="from")]
    to: Annotated[str, Reference("To", "The mass at the other end.")]
    stiffness: Annotated[
        Value | None,
        Number(
            "Stiffness",
            "Torsional stiffness; for a coupling, the dynamic one.",
            STIFFNESS,
            positive=True,
        ),
    ] = None
    damping: Annotated[
        Value, Number("Damping", "Viscous damping between the shaft's two ends.", DAMPING, least=0)
    ] = 0.0
    ratio: Annotated[
        Value | None,
        SpeedRatio(
            "Ratio",
            "The shaft's speed divided by the crankshaft's. Needed where its ends turn at "
            "different speeds.",
            positive=True,
        ),
    ] = None
    build: Annotated[
        Build | None,
        Kinds(
            "Built as",
            "Works out the stiffness from dimensions.",
            kinds=(RoundShaft, Belt, RigidLink, ElasticMesh),
        ),
    ] = None
    loss_factor: Annotated[
        Value, Number("Loss factor", "η of a rubber coupling.", least=0, most=2)
    ] = 0.0
    relative_damping: Annotated[
        Value, Number("Relative damping", "ψ = 2π·η, as catalogues give it.", least=0, most=10)
    ] = 0.0
    damping_ratio: Annotated[
        Value, Number("Damping ratio", "ζ = η/2, as a share of critical damping.", least=0, most=1)
    ] = 0.0
    magnifier: Annotated[
        Value | None, Number("Magnifier", "The dynamic magnifier M = 1/η.", least=0.5)
    ] = None
    rated_torque: Annotated[
        Value | None,
        Number(
            "Rated vibratory torque",
            "The permissible vibratory torque, as an amplitude; not the nominal torque.",
            TORQUE,
            positive=True,
        ),
    ] = None
    diameter: Annotated[
        Value | None,
        Number(
            "Stress diameter",
            "The diameter of the thinnest section, for the shear stress.",
            LENGTH,
            positive=True,
        ),
    ] = None
    bore: Annotated[
        Value,
        Number("Stress bore", "The inside diameter of that section, if hollow.", LENGTH, least=0),
    ] = 0.0
    inertia: Annotated[
        Value | None,
        Number(
            "Shaft inertia",
            "Its own inertia, spread evenly along it. Leave it out if the masses include it.",
            INERTIA,
            least=0,
        ),
    ] = None

    stress_rule: Annotated[
        PropulsionRule | None,
        Kinds(
            "Stress rule",
            "Gives the continuous and the transient limit, and the barred speeds.",
            kinds=(PropulsionRule,),
        ),
    ] = None
    coupling: Annotated[
        Coupling | None,
        Group(
            "Rubber coupling",
            "From its catalogue: its limits, a warm case, and its stiffness against mean torque.",
            section=Coupling,
            starter={"warm_stiffness": 0.7},
        ),
    ] = None

    @property
    def follows_torque(self) -> bool:
        return self.coupling is not None and bool(self.coupling.stiffnesses)

    @lazy
    def pieces(self) -> list[tuple[Value, Value]]:
        """The stiffness and the inertia of each part, in series. A rigid link has none."""
        if self.build is not None:
            return self.build.pieces
        inertia = 0.0 if self.inertia is None else self.inertia
        return [] if self.stiffness is None else [(self.stiffness, inertia)]

    @property
    def may_have_inertia(self) -> bool:
        return self.build is not None or self.inertia is not None

    @lazy
    def whole_stiffness(self) -> Value:
        return 1 / sum(1 / stiffness for stiffness, _ in self.pieces) if self.pieces else np.inf

    @property
    def loss(self) -> Value:
        """The loss factor η, however it is given."""
        magnified = 0.0 if self.magnifier is None else 1 / self.magnifier
        relative = self.relative_damping / (2 * np.pi)
        return self.loss_factor + relative + 2 * self.damping_ratio + magnified

    @property
    def sections(self) -> list[tuple[Value, Value]]:
        """The diameter and the bore of each that is known."""
        steps = self.build.steps if isinstance(self.build, RoundShaft) else ()
        own = [] if self.diameter is None else [(self.diameter, self.bore)]
        return [*own, *((step.diameter, step.bore) for step in steps)]

    @property
    def section_modulus(self) -> Value | None:
        """Of its weakest section, if that is known."""
        moduli = [section_modulus(*section) for section in self.sections]
        return reduce(np.minimum, moduli) if moduli else None

    def violations(self) -> Iterator[RuleViolation]:
        if self.stiffness is None and self.build is None:
            yield RuleViolation("stiffness", "Is missing.")
        if self.stress_rule is not None and self.section_modulus is None:
            yield RuleViolation("diameter", "The stress rule needs the shaft's diameter.")
        if self.stiffness is not None and self.build is not None:
            yield RuleViolation("stiffness", "Give the stiffness or how it is built, not both.")
        given = {k: np.greater(v, 0) for k in LOSS_KEYS if (v := getattr(self, k)) is not None}
        for first, second in combinations(given, 2):
            message = f"Give the {second} or the {first}, not both.".replace("_", " ")
            yield RuleViolation(second, message, given[first] & given[second])
        if self.inertia is not None and self.build is not None:
            yield RuleViolation("inertia", "Is only for a shaft that is given by its stiffness.")
        if self.coupling is not None and self.build is not None:
            yield RuleViolation("coupling", "Is only for a shaft that is given by its stiffness.")
        damped = self.model_fields_set & {"damping", *LOSS_KEYS}
        if self.coupling is not None and self.coupling.power_loss is not None and not damped:
            yield RuleViolation("relative_damping", "Is needed for the coupling's power loss.")
        if self.diameter is None:
            yield RuleViolation("diameter", "Is needed with a bore.", np.greater(self.bore, 0))
        else:
            wide = np.greater_equal(self.bore, self.diameter)
            yield RuleViolation("bore", "Must be less than the diameter.", wide)


class Damper(Section):
    name: Annotated[str, Name("Name")]
    on: Annotated[str, Reference("On", "The mass on which it acts.")] = FLYWHEEL
    inertia: Annotated[
        Value,
        Number(
            "Ring inertia",
            "The inertia ring alone. Add the housing to the mass that carries it.",
            INERTIA,
            positive=True,
        ),
    ]
    stiffness: Annotated[
        Value,
        Number(
            "Stiffness",
            "The spring between ring and housing; zero in a viscous damper.",
            STIFFNESS,
            least=0,
        ),
    ] = 0.0
    damping: Annotated[
        Value, Number("Damping", "The damping between ring and housing.", DAMPING, least=0)
    ] = 0.0

    def violations(self) -> Iterator[RuleViolation]:
        loose = np.equal(self.stiffness, 0) & np.equal(self.damping, 0)
        yield RuleViolation("damping", "The ring needs a damping, a stiffness or both.", loose)


class OrderTorque(Section):
    on: Annotated[str, Reference("On", "The mass on which it acts.")] = FLYWHEEL
    order: Order
    amplitude: Annotated[Value, Number("Amplitude", "The torque's amplitude at that mass.", TORQUE)]
    phase: Annotated[Value, Number("Phase", "α in amplitude·sin(order·θ − α).", ANGLE)] = 0.0
    at_speed: Annotated[
        Value | None,
        Number(
            "At speed",
            "If given, the amplitude applies at this crankshaft speed, and goes with the "
            "square of speed.",
            SPEED,
            positive=True,
        ),
    ] = None

    def amplitude_at(self, speed: Value) -> Value:
        return self.amplitude * (1.0 if self.at_speed is None else (speed / self.at_speed) ** 2)


def is_geared(ratio: Value) -> bool:
    """A swept ratio counts as geared at all of its values."""
    return bool(np.ndim(ratio) or ratio != 1)
