"""The kind "shielded": a bare junction or a cable in one or two tubes, with or without suction."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from thermoprobe.core import units
from thermoprobe.core.arrays import Real
from thermoprobe.core.case import MATERIAL, Inputs, Key, Quantity, Table
from thermoprobe.core.case.case import Case
from thermoprobe.core.case.common_keys import cooling_keys
from thermoprobe.core.case.quantities import (
    DISTANCE,
    EMISSIVITY,
    FILM_COEFFICIENT,
    MASS_FLOW,
    RECOVERY,
    SIZE,
    SPEED,
    TEMPERATURE,
)
from thermoprobe.core.case.values import TEXT
from thermoprobe.core.drawing import Sketch
from thermoprobe.core.notes import Notes
from thermoprobe.physics.cooling import MetalTemperature
from thermoprobe.physics.correlations.catalogue import DEFAULTS
from thermoprobe.physics.correlations.recovery import Recovery, recovery_along
from thermoprobe.physics.materials.material import Material
from thermoprobe.physics.stream import Stream
from thermoprobe.probes.bare import JUNCTION_KEYS, Bare
from thermoprobe.probes.boundary import recovery_body
from thermoprobe.probes.environment import Environment, WettedBody, any_radiates, read_environment
from thermoprobe.probes.kind import FINITE_ELEMENTS, Fin, Probe, SurfaceAt, UncertainInput
from thermoprobe.probes.scenario import Boundary, Scenario
from thermoprobe.probes.shielded.boundary import (
    BASES,
    ShieldedEnvironment,
    shielded_boundary,
    shields_of,
)
from thermoprobe.probes.shielded.cable import CABLE_KEYS, Cable
from thermoprobe.probes.shielded.calibration import CALIBRATION_KEYS
from thermoprobe.probes.shielded.drawing import head_sketches
from thermoprobe.probes.shielded.findings import mesh_findings
from thermoprobe.probes.shielded.recovery import overall_uncertainty
from thermoprobe.probes.shielded.shielding import SCALE_KEY, read_shielding
from thermoprobe.probes.shielded.tubes import ShieldedHead, read_head
from thermoprobe.probes.stem.element import inner_values

# Assumed: the relative uncertainty of the inner speed that a shield's vents give.
_VENT_RULE_UNCERTAINTY = 0.2
_OF_THE_LAWS = (
    *("convection.h_shield_inner", "convection.h_shield_outer", "convection.shield_correlation"),
    *("suction.velocity", "suction.mass_flow", SCALE_KEY),
)

_KEYS = (
    Key("shield", Table(most_rows=2), "A tube round the junction. The inner one comes first."),
    Key("shield.inner_diameter", SIZE, "The shield's inside diameter, or bore."),
    Key("shield.outer_diameter", SIZE, "The shield's outside diameter.", "1.2 × the bore"),
    Key(
        "shield.length",
        SIZE,
        "The shield's length, from its inlet to its far end.",
        "up to the ends of the legs, or else 2 bores past the junction",
    ),
    Key(
        "shield.setback",
        DISTANCE,
        "The distance from the shield's inlet back to the centre of the junction.",
        "1.5 × the bore, or half the length if that is less",
    ),
    Key(
        "shield.emissivity",
        EMISSIVITY,
        "The emissivity of the shield's inside and outside.",
        "that of the shield's material",
    ),
    Key(
        "shield.base_temperature",
        TEMPERATURE,
        "The temperature at which the shield's far end is held.",
        "the end is insulated",
    ),
    *cooling_keys("shield", "the shield's far end"),
    Key(
        "shield.outlet_area",
        Quantity(units.AREA, 1e-12, 1.0),
        "The total area of the shield's vents.",
    ),
    Key("suction", Table(is_optional=True), "A pump that draws the gas through the shields."),
    Key(
        "suction.velocity",
        SPEED,
        "The speed at which the gas is drawn through the shield.",
        one_of="suction",
    ),
    Key(
        "suction.mass_flow",
        MASS_FLOW,
        "The total mass flow that is drawn through all the shields.",
        one_of="suction",
    ),
    Key("materials.shield", MATERIAL, "The material of the shields.", "Inconel 600"),
    Key(
        "convection.h_shield_inner",
        FILM_COEFFICIENT,
        "Your own heat transfer coefficient for the inside of the shields.",
    ),
    Key(
        "convection.h_shield_outer",
        FILM_COEFFICIENT,
        "Your own heat transfer coefficient for the outside of the shields.",
    ),
    Key(
        "convection.shield_correlation",
        TEXT,
        "The convection correlation for the outside of the shield.",
        "flat-plate along the stream, churchill-bernstein across it",
    ),
    Key(
        "convection.overall_recovery_factor",
        RECOVERY,
        "The calibrated recovery factor of the whole shielded probe, based on the free stream.",
        one_of="recovery",
    ),
    Key(
        SCALE_KEY,
        Quantity(units.NUMBER, 0.1, 2.0),
        "A multiplier on the overall recovery factor, whether that is calibrated or calculated.",
        "1",
    ),
    *CALIBRATION_KEYS,
)


@dataclass(frozen=True)
class Shielded(Probe):
    kind = "shielded"
    keys = tuple({key.name: key for key in (*JUNCTION_KEYS, *CABLE_KEYS, *_KEYS)}.values())
    models = {
        "1d": "thermoprobe.analytic.shielded.assembly",
        "formula": "thermoprobe.analytic.shielded.two_balances",
        "3d": FINITE_ELEMENTS,
    }
    shape = "thermoprobe.geometry.shapes.shielded.mesher"
    has_example = True
    adjustable = (
        ("suction.velocity", "suction.mass_flow"),
        ("shield.1.outlet_area",),
        ("probe.wire_diameter", "probe.bead_diameter"),
        ("probe.wire_length", "shield.1.length", "shield.2.length"),
        ("probe.diameter",),
    )
    usual_materials = {**Bare.usual_materials, **Cable.usual_materials, "shield": "Inconel 600"}

    head: ShieldedHead

    @classmethod
    def read(cls, inputs: Inputs) -> Self:
        return cls(read_head(inputs))

    @property
    def parts(self) -> tuple[str, ...]:
        return (*self.head.junction.parts, "shield")

    @cached_property
    def bodies(self) -> Mapping[str, WettedBody]:
        """The solved laws are for an open crossflow, so a shield's junction has the handbook's."""
        bodies = self.head.junction.bodies
        handbook = {id(body): replace(body, law=None) for body in bodies.values()}
        return {zone: handbook[id(body)] for zone, body in bodies.items()}

    def zone_parts(self, inputs: Inputs) -> dict[str, str]:
        return self.head.junction.zone_parts(inputs)

    @property
    def sensor_zone(self) -> str:
        return self.head.junction.sensor_zone

    @property
    def measuring_current(self) -> Real | None:
        return self.head.junction.measuring_current

    def material_key(self, part: str) -> str:
        return self.head.junction.material_key(part)

    def usual_material(self, inputs: Inputs, part: str) -> Material:
        if part in self.usual_materials:
            return super().usual_material(inputs, part)
        return self.head.junction.usual_material(inputs, part)

    def makers_factor(self, scenario: Scenario) -> float:
        return self.head.junction.makers_factor(scenario)

    def equivalent_materials(self, materials: Mapping[str, Material]) -> dict[str, Material]:
        return self.head.junction.equivalent_materials(materials)

    def self_emitting_parts(self) -> set[str]:
        return {"shield" for shield in self.head.shields if shield.emissivity is None}

    def environment(
        self, inputs: Inputs, zones: Mapping[str, str], materials: Mapping[str, Material]
    ) -> Environment:
        surfaces = [materials[part].emissivity for part in zones.values()]
        surfaces += [
            each.emissivity or materials["shield"].emissivity for each in self.head.shields
        ]
        angle = inputs.get("flow.angle", 0.0)
        radiating = "every emissivity" * any_radiates(surfaces)
        # Inside a shield the gas runs along the legs, however the probe is turned.
        inside = vars(read_environment(inputs, self.bodies, zones, 0.0, radiating))
        if self.head.cable is not None:
            inside = inside | {"base_temperature": self.head.shields[0].base_temperature}
        shielding = read_shielding(inputs, angle)
        return ShieldedEnvironment(**inside | {"angle": angle}, head=self.head, shielding=shielding)

    def boundary(self, scenario: Scenario, total_temperature: Real) -> Boundary:
        return shielded_boundary(scenario, total_temperature)

    def fin(self, environment: Environment) -> Fin | None:
        return self.head.junction.fin(environment)

    def draws_fluid(self, case: Case) -> bool:
        return case.suction is not None

    def overruled(self, scenario: Scenario) -> Iterator[tuple[str, str]]:
        if not scenario.flow.has_speed or not np.any(scenario.flow.speed):
            yield "calibration", "the flow has no speed"
        if scenario.case.field is not None and scenario.case.field.zones is None:
            yield from ((key, "the field takes its place") for key in _OF_THE_LAWS)
        across = shields_of(scenario)[1].across.forced
        angle = shields_of(scenario)[1].outer_angle(scenario.environment.angle)
        if across not in (None, DEFAULTS["cylinder"]) and not np.any(angle):
            yield (
                "convection.shield_correlation",
                "it is for flow across the shield, and none is counted",
            )

    def recovery(self, environment: Environment, stream: Stream, zone: str = "") -> Recovery:
        # The gas in a shield is subsonic, and runs along the legs.
        return recovery_along(recovery_body(self.bodies, zone))

    def review(self, scenario: Scenario, boundary: Boundary, notes: Notes) -> None:
        """Its checks need the shields' temperatures, so its models make them: see `findings`."""

    def held_faces(self, environment: Environment) -> dict[str, MetalTemperature]:
        ends = zip(BASES, (shield.base_temperature for shield in self.head.shields), strict=False)
        return super().held_faces(environment) | {face: at for face, at in ends if at is not None}

    def findings(
        self, scenario: Scenario, boundary: Boundary, surface_at: SurfaceAt, notes: Notes
    ) -> dict[str, Real]:
        return mesh_findings(scenario, boundary, surface_at, notes)

    def sketches(self, scenario: Scenario) -> list[Sketch]:
        return head_sketches(self.head, scenario)

    def traced_parts(self) -> Mapping[str, int]:
        """Two shields are one part, whose mean would be the temperature of neither."""
        is_single = len(self.head.shields) == 1
        return dict.fromkeys(self.parts if is_single else self.head.junction.parts, 1)

    def values_found(self, scenario: Scenario, details: Mapping[str, Real]) -> dict[str, float]:
        emissivity = scenario.materials["shield"].emissivity
        return {
            f"shield.{row}.emissivity": float(emissivity(details[f"shield_{row}_temperature"]))
            for row, shield in enumerate(self.head.shields, 1)
            if shield.emissivity is None
        }

    def uncertain_inputs(
        self, scenario: Scenario, details: Mapping[str, Real]
    ) -> Iterator[UncertainInput]:
        yield from inner_values(scenario, "probe.element_conductance")
        found = self.values_found(scenario, details)
        origin = scenario.materials["shield"].origins.get("emissivity")
        is_vented = scenario.flow.has_speed and not scenario.case.suction
        for row, shield in enumerate(scenario.case.shield, 1):
            if value := found.get(key := f"shield.{row}.emissivity"):
                yield UncertainInput(key, value, origin.uncertainty if origin else None)
            if is_vented and shield.outlet_area:
                key = f"shield.{row}.outlet_area"
                yield UncertainInput(key, shield.outlet_area, _VENT_RULE_UNCERTAINTY, True)
        if (overall := details.get("overall_recovery_factor")) is None:
            return
        shielding = shields_of(scenario)[1]
        if relative := float(overall_uncertainty(shielding, scenario.environment.angle, overall)):
            yield UncertainInput(SCALE_KEY, float(shielding.recovery_scale), relative)
