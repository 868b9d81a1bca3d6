"""A bare junction: two legs with a bead between them, a butt weld, or a lone sphere."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from thermoprobe.core.arrays import Array, Real, disc_area
from thermoprobe.core.case import MATERIAL, Inputs, Key
from thermoprobe.core.case.quantities import DISTANCE, SIZE
from thermoprobe.core.drawing import Sketch
from thermoprobe.core.errors import for_all, invalid
from thermoprobe.physics.cooling import MetalTemperature, read_base
from thermoprobe.probes.drawing import junction_sketch
from thermoprobe.probes.environment import Environment, WettedBody, junction_bodies
from thermoprobe.probes.kind import FINITE_ELEMENTS, FORMULAS, Fin, Probe
from thermoprobe.probes.legs import LEG_ANGLE, BentLegs, read_legs
from thermoprobe.probes.lengths import require_fit
from thermoprobe.probes.scenario import Boundary, Scenario
from thermoprobe.probes.shared_keys import WIRE_KEYS, WIRE_PITCH
from thermoprobe.probes.side_by_side import sheltered

# Those that a junction in a shield has too. Its legs run along the bore, so it has no leg angle.
JUNCTION_KEYS = (
    *WIRE_KEYS,
    Key(
        "probe.wire_length",
        SIZE,
        "The length of each bare leg, from the bead's surface to its support.",
        "infinitely long; in a shield, up to the shield's far end",
    ),
    Key(
        "probe.coating_thickness",
        DISTANCE,
        "The thickness of a coating on the bead and the bare wires.",
        "0",
    ),
    Key(
        "materials.coating",
        MATERIAL,
        "The material of the coating on the bead and the bare wires.",
        "silica",
    ),
)
# In the bead's diameters: how far from the tip a picture of bent legs reaches.
_PICTURED = 4.0


@dataclass(frozen=True)
class Bare(Probe):
    """The diameters are the metal's. None is a part that is absent, or for a length, endless."""

    kind = "bare"
    keys = (*JUNCTION_KEYS, LEG_ANGLE, WIRE_PITCH)
    models = {
        "1d": "thermoprobe.analytic.bare.model",
        "formula": FORMULAS,
        "3d": FINITE_ELEMENTS,
        "flow": "thermoprobe.fem.probe.flow.model",
    }
    shape = "thermoprobe.geometry.shapes.bare"
    has_example = True
    adjustable = (
        ("probe.wire_diameter", "probe.bead_diameter"),
        ("probe.bead_diameter",),
        ("probe.wire_length",),
    )
    usual_materials = {"coating": "silica"}

    wire_diameter: Real | None
    bead_diameter: Real | None
    # Of each leg, from the bead's surface.
    wire_length: Real | None
    coating_thickness: Real | None
    # None is legs in line.
    legs: BentLegs | None = None

    @property
    def parts(self) -> tuple[str, ...]:
        return tuple(self.bodies) if self.coating_thickness is None else (*self.bodies, "coating")

    def coated(self, diameter: Real) -> Real:
        return diameter if self.coating_thickness is None else diameter + 2 * self.coating_thickness

    @property
    def bead_radius(self) -> Real:
        """With its coating; 0 for a butt weld."""
        return 0.0 if self.bead_diameter is None else self.coated(self.bead_diameter) / 2

    @classmethod
    def read(cls, inputs: Inputs) -> Self:
        if inputs.case.probe.type == "Pt100":
            raise invalid("probe.type", "a bare junction is a thermocouple. Give its letter.")
        wire, bead = inputs.get("probe.wire_diameter"), inputs.get("probe.bead_diameter")
        if wire is None and bead is None:
            raise invalid(
                "probe.wire_diameter", "give it, probe.bead_diameter or both, like '75 um'."
            )
        if wire is not None and bead is not None:
            message = "{bead} mm is less than the wire's {wire} mm. For a butt weld, remove it."
            require_fit(bead >= wire, "probe.bead_diameter", message, bead=bead, wire=wire)
        length = None if wire is None else inputs.get("probe.wire_length")
        if length is not None:
            read_base(inputs)
        coating = inputs.get("probe.coating_thickness")
        probe = cls(wire, bead, length, coating if for_all(coating) else None)
        if wire is None:
            return probe
        outer = None if bead is None else probe.coated(bead)
        return replace(probe, legs=read_legs(inputs, probe.coated(wire), outer))

    @cached_property
    def bodies(self) -> Mapping[str, WettedBody]:
        sizes = self.wire_diameter, self.bead_diameter
        return junction_bodies(*(None if size is None else self.coated(size) for size in sizes))

    def zone_parts(self, inputs: Inputs) -> dict[str, str]:
        return {zone: "coating" if "coating" in self.parts else zone for zone in self.bodies}

    def overruled(self, scenario: Scenario) -> Iterator[tuple[str, str]]:
        if self.wire_diameter is None:
            yield "flow.angle", "a sphere is alike from all sides"
        if self.legs is not None and not np.any(self.legs.offset):
            yield "probe.wire_pitch", "the legs of this V leave the bead further apart than that"

    def boundary(self, scenario: Scenario, total_temperature: Real) -> Boundary:
        return sheltered(super().boundary(scenario, total_temperature), self.legs)

    def fin(self, environment: Environment) -> Fin | None:
        wire, length, held_at = self.wire_diameter, self.wire_length, environment.base_temperature
        if wire is None or length is None or held_at is None:
            return None
        areas = dict.fromkeys(("positive", "negative"), disc_area(wire) / 2)
        return Fin("positive", self.coated(wire), length, areas, held_at)

    def held_faces(self, environment: Environment) -> dict[str, MetalTemperature]:
        """The mesh of endless legs ends somewhere too, but nothing holds it there."""
        return {} if self.wire_length is None else super().held_faces(environment)

    def sketches(self, scenario: Scenario) -> list[Sketch]:
        return [junction_sketch(self, scenario)]

    def traced_parts(self) -> Mapping[str, int]:
        return {"positive": -1, "negative": 1}

    def traced_distance(self, part: str, points: Array) -> Array:
        if self.legs is None:
            return super().traced_distance(part, points)
        return np.asarray(self.legs.along(points[:, 1], points[:, 2] - self.bead_radius))

    @property
    def is_cut_across_flow(self) -> bool:
        return self.legs is not None

    def pictured_span(self, length_shown: float) -> tuple[float, float]:
        if self.legs is not None:
            return 0.0, _PICTURED * float(self.legs.bead)
        return -length_shown / 2, length_shown / 2
