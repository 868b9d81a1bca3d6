"""What the models leave out, and whether a run is one in which that matters."""

import numpy as np

from thermoprobe.core.arrays import Real
from thermoprobe.core.constants import GRAVITY
from thermoprobe.core.errors import require
from thermoprobe.core.notes import Notes
from thermoprobe.physics import gas_radiation
from thermoprobe.physics.fluids import gas_limits
from thermoprobe.physics.zones import Immersed
from thermoprobe.probes.own_zones import own_rows
from thermoprobe.probes.scenario import Boundary, Scenario

# All of these thresholds are assumed.
# The share of a pipe's section at which h rises by about a correlation's own scatter.
MOST_BLOCKAGE = 0.2
# A gas's radiation is warned of if it may move the reading by this share of its temperature.
_GAS_RADIATION_MATTERS = 0.005
# Gr/Re², between which the direction of buoyancy against that of the flow changes h.
_MIXED_CONVECTION = (0.5, 10.0)
# Beyond this share of the mean, a normal distribution reaches below absolute zero.
_LARGEST_RMS = 1 / 3


def review_limits(scenario: Scenario, boundary: Boundary, reading: Real, notes: Notes) -> None:
    _review_rms(scenario, reading, notes)
    _review_pipe(scenario, notes)
    _review_beam(scenario, boundary, notes)
    if boundary.stream.fluid is not None:
        _review_catalysis(scenario, boundary, notes)
        _review_gas_radiation(scenario, boundary, reading, notes)
        _review_buoyancy(scenario, boundary, reading, notes)


def warn_of_blockage(share: Real, notes: Notes, key: str = "flow.pipe_diameter") -> None:
    notes.warn(
        share > MOST_BLOCKAGE,
        "blockage",
        key,
        "The probe blocks {percent:.0f} % of the pipe, but the speed is that of the empty pipe. "
        "The fluid passes the probe faster, so h and the velocity error are both too low.",
        percent=100 * share,
    )


def _review_pipe(scenario: Scenario, notes: Notes) -> None:
    if (bore := scenario.values.get("flow.pipe_diameter")) is None:
        return
    for key, size in scenario.values.items():
        if key.startswith(("probe.", "shield.")) and key.endswith("diameter"):
            message = "{size:.4g} mm does not fit in a pipe of {bore:.4g} mm. Check both."
            require(size < bore, key, message, size=1e3 * size, bore=1e3 * bore)
            warn_of_blockage((size / bore) ** 2, notes)


def _review_catalysis(scenario: Scenario, boundary: Boundary, notes: Notes) -> None:
    assert boundary.stream.fluid is not None
    wetted = [
        part
        for zone, part in scenario.zone_parts.items()
        if zone in boundary.zones and boundary.zones[zone].wetted
    ]
    if any(scenario.materials[part].catalytic for part in wetted):
        notes.warn(
            gas_limits.reacts_on_platinum(boundary.stream.fluid.mole_fractions()),
            "catalysis",
            "flow.composition",
            "The gas holds radicals, or fuel with oxygen, which react on bare platinum. That heat "
            "is not modelled, and makes the probe read high. Use a coated or sheathed probe.",
        )


def _review_beam(scenario: Scenario, boundary: Boundary, notes: Notes) -> None:
    if (length := scenario.environment.beam_length) is None or not np.any(boundary.transparency):
        return
    assert scenario.medium is not None
    fractions, gas = scenario.medium.mole_fractions(), boundary.stream.static_temperature
    pressure = scenario.flow.pressure
    gas_radiation.review(fractions, pressure, length, gas, notes)
    notes.figures["gas_emissivity"] = gas_radiation.emissivity(fractions, pressure, length, gas)


def _review_gas_radiation(
    scenario: Scenario, boundary: Boundary, reading: Real, notes: Notes
) -> None:
    environment, stream = scenario.environment, boundary.stream
    if any(f"surroundings.{key}" in scenario.values for key in ("gas_emissivity", "beam_length")):
        return
    if (
        environment.wall_temperature is None or environment.walls_match_fluid
    ) and not environment.sources:
        return
    assert stream.fluid is not None
    share = gas_limits.likely_emissivity(stream.fluid.mole_fractions(), stream.pressure)
    if not np.any(share):
        return
    zone, gas = boundary.zones[scenario.probe.sensor_zone], stream.static_temperature
    if zone.irradiation is not None:
        return
    h, driving = zone.convection(reading)
    wall, slope = zone.radiant_temperature, zone.radiation(reading)[1]
    gained = share * slope / (4 * reading**3) * np.abs(gas**4 - wall**4)
    # A shield keeps most of that from the junction, whose own error then bounds the shift.
    shift = np.minimum(gained / np.maximum(h + slope, 1e-12), 2 * share * np.abs(reading - driving))
    notes.warn(
        np.logical_not(stream.fluid.is_liquid(stream.total_temperature, stream.pressure))
        & (shift > _GAS_RADIATION_MATTERS * gas),
        "gas-radiation",
        "surroundings.gas_emissivity",
        "The gas holds CO2 or H2O, which radiate, but is taken as transparent. An emissivity of "
        "{share:.2g}, as in a duct, would move the reading by about {percent:.1f} % of its "
        "absolute temperature. Give surroundings.beam_length, or gas_emissivity, which is 0 for a "
        "small flame or jet.",
        share=share,
        percent=100 * shift / reading,
    )


def _review_buoyancy(scenario: Scenario, boundary: Boundary, reading: Real, notes: Notes) -> None:
    probe, environment = scenario.probe, scenario.environment
    if (body := probe.bodies.get(probe.sensor_zone)) is not None:
        film, size = environment.films[probe.sensor_zone], body.size
    elif environment.periphery is not None:
        film, size = environment.periphery.front, probe.diameter_at(0.0)
    else:
        return
    stream = boundary.stream
    if film.natural is None or size is None or stream.fluid is None:
        return
    if any(row.h is not None for row in own_rows(scenario, probe.sensor_zone)):
        return
    law = boundary.zones[probe.sensor_zone].convection
    driving = law.local_flow(0.0).driving if isinstance(law, Immersed) else law(reading)[1]
    fluid = stream.fluid.properties((reading + driving) / 2, stream.pressure, driving)
    buoyancy = GRAVITY * size * np.abs(fluid.expansion * (reading - driving))
    inertia, (low, high) = stream.velocity**2, _MIXED_CONVECTION
    notes.warn(
        (buoyancy > low * inertia) & (buoyancy < high * inertia),
        "mixed-convection",
        str(scenario.flow.speed_key),
        "Buoyancy is about as strong as the flow (Gr/Re² = {ratio:.2g}), and is taken to add to "
        "it. If it opposes the flow, h is lower.",
        ratio=buoyancy / np.maximum(inertia, 1e-30),
    )


def _review_rms(scenario: Scenario, reading: Real, notes: Notes) -> None:
    rms = scenario.environment.rms
    notes.warn(
        rms > _LARGEST_RMS * reading,
        "fluctuation",
        "probe.rms",
        "The fluctuation is {percent:.0f} % of the reading, too much for the normal distribution "
        "that is assumed.",
        percent=100 * rms / reading,
    )
    notes.warn(
        np.logical_and(rms > 0, scenario.probe.sensor_zone not in scenario.probe.bodies),
        "fluctuation",
        "probe.rms",
        "The surface is taken to fluctuate as much as the reading. That of a stem swings further "
        "than the sensor inside it, so it radiates more than is counted.",
    )
