"""The 1D model of a bare junction in the open flow."""

from functools import partial

import numpy as np

from thermoprobe.analytic.bare.junction import (
    Lines,
    add_junction,
    decay_lengths,
    review_junction_error,
    review_junction_lag,
)
from thermoprobe.analytic.bare.rough import rough_boundary
from thermoprobe.analytic.bare.trailing import follow_legs
from thermoprobe.analytic.network.probe import ProbeNetwork, network_solver
from thermoprobe.analytic.network.steady import starting_with
from thermoprobe.analytic.network.terms import Network, Sensor
from thermoprobe.core.arrays import Array, Real
from thermoprobe.core.constants import COLDEST, HOTTEST
from thermoprobe.physics.cooling import metal_at
from thermoprobe.probes.bare import Bare
from thermoprobe.probes.scenario import Boundary, Scenario


def _build(scenario: Scenario, typical: Real) -> ProbeNetwork:
    probe, network, boundary_at = scenario.probe, Network(), scenario.boundary_at
    assert isinstance(probe, Bare)
    boundary = boundary_at(typical)
    free = typical if probe.wire_diameter is None else _free_temperature(boundary)
    junction, lines = add_junction(network, scenario, probe, boundary, free)
    return ProbeNetwork(
        network,
        Sensor(junction),
        starting_with(boundary_at, typical, boundary),
        lines,
        guess=lambda even: (
            _guess(scenario, probe, boundary, lines, free) + 0 * even if lines else None
        ),
        rough_boundary=partial(rough_boundary, boundary),
        is_respaced=bool(lines),
        review_error=partial(review_junction_error, scenario, probe),
        review_lag=partial(review_junction_lag, scenario, probe),
    )


def _free_temperature(boundary: Boundary) -> Real:
    """Roughly that of a leg far from both its ends."""
    gas, zone = boundary.stream.total_temperature, boundary.zones["negative"]
    (h, driving), free = zone.convection(gas), np.maximum(gas, zone.radiant_temperature)
    for _ in range(4):
        radiated, slope = zone.radiation(free)
        free = free - (h * (free - driving) + radiated) / np.maximum(h + slope, 1e-3)
        free = np.clip(free, COLDEST, HOTTEST)
    return free


def _guess(scenario: Scenario, probe: Bare, boundary: Boundary, lines: Lines, free: Real) -> Array:
    """Each leg as a linear fin."""
    if probe.wire_length is None or scenario.environment.base_temperature is None:
        legs = [free + 0.0 * position for position, _ in lines.values()]
    else:
        base = metal_at(scenario.environment.base_temperature, boundary.stream.total_temperature)
        decays, legs = decay_lengths(scenario, probe, boundary, (free + base) / 2), []
        for leg, (position, _) in lines.items():
            distance, length = np.abs(position) / decays[leg], probe.wire_length / decays[leg]
            # In single precision, the exponential takes a quarter of the time.
            near, far = (np.exp(d - length, dtype=np.float32) for d in (distance, -distance))
            legs.append(free + (base - free) / (1 + np.exp(-2 * length)) * (near + far))
    first, second = np.broadcast_arrays(*legs)
    return np.vstack([first, second[1:]])


SOLVER = network_solver(_build, follow_legs=follow_legs, points_at_once=6144)
