"""What a Pt100 has in a sheath and in an insert alike: its leads, and the lag of its element."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from thermoprobe.core import units
from thermoprobe.core.arrays import Real, disc_area
from thermoprobe.core.case import Inputs, Quantity, value_at
from thermoprobe.core.curve import Curve
from thermoprobe.core.errors import blaming, require
from thermoprobe.core.notes import Notes
from thermoprobe.physics.materials.library import material_named
from thermoprobe.physics.materials.material import Material
from thermoprobe.probes.kind import UncertainInput
from thermoprobe.probes.scenario import Scenario

RTD_CURRENT = 1e-3
LEAD_COUNT = Quantity(units.NUMBER, 2, 8)
# Calibrated on one maker's bare inserts of 3 and 6 mm, in W/m²K. See docs/inserts.md.
ELEMENT_CONDUCTANCE = 700.0
ELEMENT_CONDUCTANCE_HELP = (
    "The contact conductance between the insulating powder and a Pt100's element.",
    f"{ELEMENT_CONDUCTANCE:g} W/m²K (calibrated), or perfect contact if you give the "
    "material of the insulator or the bead",
)
# Assumed, as the relative standard uncertainty of a calibrated inner value.
INNER_UNCERTAINTY = 0.5
# Assumed, from the differences between makers' tables of response times.
_MAKERS_FACTOR = 2.0
OPTIMISTIC = "optimistic-response"
POWDER, ELEMENT = "MgO powder", "alumina"
# The part that carries the element's resistance, and its share of the element's least size.
CEMENT = "cement"
_CEMENT_SHARE = 0.05


@dataclass(frozen=True)
class Element:
    """A cylinder on the axis that is read. Its outermost layer may be "cement"."""

    diameter: Real
    start: Real
    length: Real
    # Per unit of its surface; None if nothing lies between it and the powder.
    conductance: Real | None

    @property
    def end(self) -> Real:
        return self.start + self.length

    @property
    def volume(self) -> Real:
        return disc_area(self.diameter) * self.length

    @property
    def cement_thickness(self) -> Real:
        return _CEMENT_SHARE * np.minimum(self.diameter, self.length)

    @property
    def core(self) -> "Element":
        """What lies within the cement."""
        if self.conductance is None:
            return self
        layer = self.cement_thickness
        return Element(self.diameter - 2 * layer, self.start + layer, self.length - 2 * layer, None)

    def cement(self, body: Material) -> Material:
        """It stores heat as the element's body does, and passes it at the given conductance."""
        assert self.conductance is not None
        return replace(body, conductivity=Curve.constant(self.conductance * self.cement_thickness))


def read_element_conductance(inputs: Inputs, key: str) -> Real | None:
    """The calibrated value holds only with the materials that it was calibrated with."""
    is_usual = _is_usual(inputs, "insulator", POWDER) and _is_usual(inputs, "bead", ELEMENT)
    return inputs.get(key, ELEMENT_CONDUCTANCE if is_usual else None)


def _is_usual(inputs: Inputs, part: str, usual: str) -> bool:
    if (choice := getattr(inputs.case.materials, part)) is None:
        return True
    with blaming(f"materials.{part}"):
        return choice.conductivity is None and material_named(choice.name or usual).name == usual


def spread_of_makers(scenario: Scenario) -> float:
    """It holds for a sensor in the usual powder, whose inside the user does not know."""
    powder = scenario.materials.get("insulator")
    is_usual = powder is not None and powder.name == POWDER and "conductivity" in powder.origins
    return _MAKERS_FACTOR if is_usual else 1.0


def warn_of_element_lag(scenario: Scenario, key: str, h: Real, notes: Notes) -> None:
    """Where the film passes heat about as easily as the element takes it, or more so."""
    is_calibrated = key in scenario.values and value_at(scenario.case, key) is None
    notes.warn(
        np.logical_and(is_calibrated, h > ELEMENT_CONDUCTANCE / 2),
        OPTIMISTIC,
        key,
        "The inside of the Pt100 sets this response, and is calibrated on one maker's. Another "
        "maker's take 2 to 4 times as long in water. Allow for that, or set this key so that the "
        "probe meets its maker's time.",
    )


def inner_values(scenario: Scenario, *keys: str) -> Iterator[UncertainInput]:
    """Those of the keys that the probe has a value for. No one measures them in a real probe."""
    for key in keys:
        if (value := scenario.values.get(key)) is not None:
            yield UncertainInput(key, float(value), INNER_UNCERTAINTY, is_log_normal=True)


def read_lead_count(inputs: Inputs, key: str, usual: int) -> Real:
    count = inputs.get(key, usual)
    message = "{count:g} is not a number of wires. Give a whole number."
    require(count == np.round(count), key, message, count=count)
    return count
