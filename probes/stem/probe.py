"""What sheathed probes and wells have in common."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

import numpy as np

from thermoprobe.core import units
from thermoprobe.core.arrays import Real, disc_area
from thermoprobe.core.case import MATERIAL, Choice, Inputs, Key, Quantity
from thermoprobe.core.case.quantities import DISTANCE, SIZE
from thermoprobe.core.errors import for_all
from thermoprobe.core.notes import Notes
from thermoprobe.physics.cooling import MetalTemperature, read_base
from thermoprobe.physics.materials.material import Material
from thermoprobe.physics.stream import Stream
from thermoprobe.physics.zones import Fixed
from thermoprobe.probes.boundary import boundary_in
from thermoprobe.probes.environment import Environment, any_radiates, read_environment
from thermoprobe.probes.kind import Fin, Probe, UncertainInput
from thermoprobe.probes.scenario import Boundary, Scenario
from thermoprobe.probes.shared_keys import MOUNTED_KEYS
from thermoprobe.probes.stem.installation import require_within_pipe, review_installation
from thermoprobe.probes.stem.piping import PIPE_WALL, Installed, install
from thermoprobe.probes.stem.piping_keys import PIPING_KEYS, read_piping
from thermoprobe.probes.stem.piping_review import (
    review_piping,
    review_wall_lag,
    uncertain_in_piping,
)
from thermoprobe.probes.stem.profile import PROFILE_KEYS, along_the_stem, check_profile
from thermoprobe.probes.stem.shape import Stem

_CONE = Quantity(units.ANGLE, math.radians(20), math.radians(160))
STEM_KEYS = (
    *MOUNTED_KEYS,
    Key(
        "probe.wall",
        SIZE,
        "The wall thickness of the sheath or the well.",
        "0.12 × the diameter; a well needs its wall or its bore",
        one_of="wall",
    ),
    Key("probe.bore", SIZE, "The inside diameter of the sheath or the well.", one_of="wall"),
    Key(
        "probe.length",
        SIZE,
        "The probe's whole length, from the tip to the far end.",
        "up to the wall if the far end's temperature is given; otherwise 100 diameters, and "
        "at least 100 mm, beyond the wall",
    ),
    Key(
        "probe.tip",
        Choice(("flat", "round", "cone")),
        "The shape of the probe's tip.",
        default="flat",
    ),
    Key(
        "probe.cone_angle",
        _CONE,
        "The full angle at the apex of a conical tip.",
        default=math.pi / 2,
    ),
    Key(
        "probe.tip_thickness",
        SIZE,
        "The thickness of the metal that closes the tip, measured on the axis.",
        "as thick as the wall",
    ),
    Key(
        "probe.root_diameter",
        SIZE,
        "The diameter of a tapered or stepped stem at its root, which is at the wall or the "
        "flange.",
        "the diameter at the tip",
    ),
    Key(
        "probe.step_position",
        SIZE,
        "The distance from the tip to a step up to the root diameter. Without it, the stem tapers.",
    ),
    Key(
        "mounting.immersion",
        SIZE,
        "The length of the probe in the flow, from the tip to the wall or to the edge of a jet.",
        one_of="depth",
    ),
    Key(
        "mounting.insertion",
        SIZE,
        "The insertion length, from the tip to the face of the flange or, without a nozzle, "
        "to the outside of the pipe.",
        one_of="depth",
    ),
    Key(
        "mounting.standoff",
        DISTANCE,
        "The length of the probe outside the flow. With a pipe, it is the length beyond the root.",
    ),
    Key(
        "mounting.contact_length",
        SIZE,
        "The length of stem that a fitting grips, from the wall outwards.",
    ),
    Key(
        "materials.sheath",
        MATERIAL,
        "The material of the sheath, or of the well's body.",
        "Inconel 600, or AISI 316 for a well",
    ),
    Key(
        "materials.insulator",
        MATERIAL,
        "The material of the insulating powder round the wires and the sensor.",
        "MgO powder",
    ),
    *PROFILE_KEYS,
    *PIPING_KEYS,
)
# Assumed, in W/(m² K): between a stem and the flange or the fitting that holds it in a pipe.
_GRIP = 1e4


@dataclass(frozen=True)
class StemProbe(Probe):
    stem: Stem

    @property
    def sensor_zone(self) -> str:
        return "wetted"

    def diameter_at(self, z: Real) -> Real:
        return self.stem.diameter_at(z)

    def zone_parts(self, inputs: Inputs) -> dict[str, str]:
        read_base(inputs)
        zones = ["front", "rear"]
        if self.stem.contact_length is not None:
            zones.append("mount")
        if self.stem.in_nozzle:
            zones.append("nozzle")
        # In a pipe, the grip may be all that there is of the stem outside.
        inside = self.stem.immersion if inputs.case.pipe is None else self.stem.grip_end
        if for_all(self.stem.length > inside):
            zones.append("dry")
        return dict.fromkeys(zones, "sheath") | super().zone_parts(inputs)

    def environment(
        self, inputs: Inputs, zones: Mapping[str, str], materials: Mapping[str, Material]
    ) -> Environment:
        if inputs.case.pipe is None:
            environment = super().environment(inputs, zones, materials)
        else:
            environment = self._environment_in_pipe(inputs, zones, materials)
        require_within_pipe(inputs, self.stem, environment.angle)
        return environment

    def _environment_in_pipe(
        self, inputs: Inputs, zones: Mapping[str, str], materials: Mapping[str, Material]
    ) -> Environment:
        piping = read_piping(inputs, self.stem.diameter_at(self.stem.insertion))
        ambient = piping.weather.temperature
        # Until the fluid's temperature is known, the ambient stands for that of the root.
        inputs.get("mounting.contact_temperature")
        sinks = {"mount": Fixed(inputs.get("mounting.contact_conductance", _GRIP), ambient)}
        if "dry" in zones:
            # In a wind, and unless it is given, this h too is found with the wall.
            dry_h = (
                piping.weather.h
                if piping.weather.wind is None
                else inputs.get("mounting.ambient_h")
            )
            sinks["dry"] = Fixed(np.nan if dry_h is None else dry_h, ambient)
        radiates = any_radiates(materials[part].emissivity for part in zones.values())
        angle, radiating = inputs.get("flow.angle", np.pi / 2), "probe.emissivity" * radiates
        environment = read_environment(inputs, self.bodies, zones, angle, radiating, sinks)
        walls = environment.wall_temperature
        walls = PIPE_WALL if walls is None else walls
        return replace(environment, wall_temperature=walls, piping=piping)

    def overruled(self, scenario: Scenario) -> Iterator[tuple[str, str]]:
        if scenario.environment.piping:
            yield "pipe.insulation.emissivity", "pipe.emissivity is that of the outside"
            for name in ("density", "specific_heat"):
                yield f"pipe.insulation.{name}", "the insulation stores no heat"

    def _installed(self, scenario: Scenario, stream: Stream) -> Installed:
        stream_at = along_the_stem(scenario, self.stem, stream)
        return install(scenario, self.stem, self.core_areas(), stream, stream_at)

    def boundary(self, scenario: Scenario, total_temperature: Real) -> Boundary:
        stream = scenario.flow.stream(total_temperature)
        if scenario.environment.piping:
            return self._installed(scenario, stream).boundary
        return boundary_in(scenario, stream, along_the_stem(scenario, self.stem, stream))

    def review(self, scenario: Scenario, boundary: Boundary, notes: Notes) -> None:
        check_profile(scenario, self.stem, boundary.stream)
        super().review(scenario, boundary, notes)
        review_installation(scenario, self.stem, boundary.stream, notes)
        if scenario.environment.piping:
            review_piping(scenario, self._installed(scenario, boundary.stream), notes)

    def review_response(
        self, scenario: Scenario, boundary: Boundary, reading: Real, notes: Notes
    ) -> None:
        if scenario.environment.piping:
            review_wall_lag(scenario, self._installed(scenario, boundary.stream), reading, notes)

    def uncertain_inputs(
        self, scenario: Scenario, details: Mapping[str, Real]
    ) -> Iterator[UncertainInput]:
        if piping := scenario.environment.piping:
            yield from uncertain_in_piping(scenario, piping, details)

    def wetted_base(self, scenario: Scenario) -> MetalTemperature | None:
        is_outside = "dry" in scenario.zone_parts or scenario.environment.piping
        return None if is_outside else scenario.environment.base_temperature

    def core_areas(self) -> dict[str, Real]:
        """The cross-sections of the parts within the bore that the formulas count."""
        return {}

    def fin(self, environment: Environment) -> Fin | None:
        held_at, sinks, stem = environment.base_temperature, environment.sinks, self.stem
        if "mount" in sinks:
            held_at = sinks["mount"].temperature
        if held_at is None and "dry" in sinks:
            held_at = sinks["dry"].temperature
        if held_at is None:
            return None
        areas = {"sheath": disc_area(stem.diameter) - disc_area(stem.bore), **self.core_areas()}
        return Fin("wetted", stem.diameter, stem.immersion, areas, held_at)

    def traced_parts(self) -> Mapping[str, int]:
        return dict.fromkeys(("sheath", "insert_sheath", "positive", "negative"), 1)

    def charted_lengths(self) -> tuple[float, float]:
        wetted, diameter = float(self.stem.immersion), float(self.stem.diameter)
        return wetted, min(
            float(self.stem.length), float(self.stem.insertion) + max(wetted, 20 * diameter)
        )

    def pictured_span(self, length_shown: float) -> tuple[float, float]:
        return 0.0, length_shown
