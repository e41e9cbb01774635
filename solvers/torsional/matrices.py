"""A driveline as full matrices, with the first mass's angle and the elastic twists as unknowns."""

from dataclasses import dataclass

import numpy as np

from solvers.numerics.arrays import Array
from solvers.torsional.mass_elastic import Driveline, stacked


@dataclass(frozen=True)
class Matrices:
    """Those of K + s·C + s²·M, all in N·m/rad, where s is λ or iΩ over some frequency.

    K is complex where a shaft has a loss factor, and M where a mass has a damping ratio.
    """

    stiffness: Array
    damping: Array
    inertia: Array

    @classmethod
    def of(cls, line: Driveline, scale: float) -> "Matrices":
        """`scale` is any frequency of the order of those that matter, in rad/s."""
        shapes, flexible = line.coordinates, [shaft for shaft in line.shafts if not shaft.rigid]
        count = shapes.shape[-1]

        def matrix(on_masses: Array, across_shafts: Array) -> Array:
            own = shapes.T @ (on_masses[..., None] * shapes)
            return own + across_shafts[..., None] * np.eye(count)

        inertia = matrix(stacked(m.inertia * m.lossy for m in line.masses), np.zeros(count))
        damping = matrix(
            stacked(mass.damping for mass in line.masses),
            stacked([0.0, *(shaft.damping for shaft in flexible)]),
        )
        if line.modal_damping is not None:
            damping = damping + shapes.T @ line.modal_damping @ shapes
        springs = stacked([0.0, *(shaft.stiffness for shaft in flexible)])
        losses = stacked([0.0, *(shaft.loss_factor for shaft in flexible)])
        stiffness = matrix(
            stacked(mass.stiffness for mass in line.masses),
            springs * (1 + 1j * losses) if losses.any() else springs,
        )
        return cls(stiffness, scale * damping, scale**2 * inertia)

    @property
    def shifted(self) -> Array:
        """Their sum at s = 1, which is regular even for a free line or a mass without inertia."""
        whole = np.nan_to_num(self.stiffness + self.damping + self.inertia)
        return whole + 1e-300 * np.eye(whole.shape[-1])

    @property
    def state(self) -> Array:
        """Its eigenvalues are 1/(s − 1) at the poles, and stay finite where M or K is singular."""
        count = self.inertia.shape[-1]
        slopes = np.broadcast_arrays(self.inertia, self.damping + 2 * self.inertia)
        lower = np.nan_to_num(-np.linalg.solve(self.shifted, np.concatenate(slopes, axis=-1)))
        upper = np.broadcast_to(np.eye(count, 2 * count, count), lower.shape)
        return np.concatenate([upper, lower], axis=-2)
