"""How a well is held, which decides its strength and leaves its temperatures alone."""

from collections.abc import Mapping

import numpy as np

from thermoprobe.core import units
from thermoprobe.core.arrays import Real
from thermoprobe.core.case import Inputs, Key, Quantity
from thermoprobe.core.case.case import value_at
from thermoprobe.core.case.quantities import DISTANCE
from thermoprobe.core.case.values import Choice
from thermoprobe.physics.strength.cantilever import Cantilever
from thermoprobe.physics.strength.stress import WELDS
from thermoprobe.probes.kind import Structure
from thermoprobe.probes.lengths import require_fit
from thermoprobe.probes.stem.installation import require_within_pipe
from thermoprobe.probes.stem.shape import Stem

_SHIELDED = "mounting.shielded_length"
SUPPORT_KEYS = (
    Key(
        "probe.connection",
        Choice(("flanged", "welded", "threaded", "lap-joint")),
        "How the well's root is attached, for the strength check.",
        "threaded, which is the weakest, or flanged on a nozzle",
        is_thermal=False,
    ),
    Key(
        "probe.weld",
        Choice(WELDS),
        "The finish of the weld at the well's root, for the strength check.",
        default=WELDS[0],
        is_thermal=False,
    ),
    Key(
        "probe.fillet_radius",
        DISTANCE,
        "The radius of the fillet at the well's root, for the strength check.",
        default=0.0,
        is_thermal=False,
    ),
    Key(
        "probe.step_fillet_radius",
        DISTANCE,
        "The radius of the fillet at a step in the well, for the strength check.",
        default=0.0,
        is_thermal=False,
    ),
    Key(
        "probe.environment_factor",
        Quantity(units.NUMBER, 0.01, 1.0),
        "The fraction of the well's fatigue limit that remains in a corrosive fluid, for the "
        "strength check.",
        default=1.0,
        is_thermal=False,
    ),
    Key(
        _SHIELDED,
        DISTANCE,
        "The length of the well that is sheltered from the flow, from the pipe's inner wall "
        "to where the root is held, for the strength check.",
        "up to the nozzle's flange, or else the whole of a given standoff",
        is_thermal=False,
    ),
)


def read_structure(inputs: Inputs, stem: Stem, least_tip: Real) -> Structure:
    """`least_tip` is the tip's thickness over the edge of the bore, where it is thinnest."""
    _require_room(Inputs(inputs.case), stem)
    shielded = _read_shielded_length(inputs, stem)
    length = stem.immersion + shielded
    if stem.stepped:
        message = "{step} mm is behind the support, at {length} mm. Give a well without a step."
        step = stem.root_position
        require_fit(step < length, "probe.step_position", message, step=step, length=length)
    connection = inputs.get("probe.connection", "flanged" if stem.in_nozzle else "threaded")
    is_threaded = connection == "threaded"
    shank = Cantilever(
        length=length,
        shielded_length=shielded,
        root_diameter=stem.root_diameter,
        tip_diameter=stem.diameter,
        bore=stem.bore,
        tip_thickness=least_tip,
        step_length=stem.root_position if stem.stepped else None,
        root_fillet=0.0 if is_threaded else _fillet(inputs, "probe.fillet_radius", stem),
        step_fillet=_fillet(inputs, "probe.step_fillet_radius", stem) if stem.stepped else 0.0,
        is_threaded=is_threaded,
        weld=WELDS[0] if is_threaded else inputs.or_default("probe.weld"),
        environment_factor=inputs.or_default("probe.environment_factor"),
    )
    for key in SUPPORT_KEYS:
        is_idle = key.name not in inputs.values and value_at(inputs.case, key.name) is not None
        reason = "there is no step" if "step" in key.name else "probe.connection is threaded"
        inputs.notes.warn(is_idle, "unused-key", key.name, f"This has no effect: {reason}.")
    return Structure(shank, "sheath", _keys_of_dimensions(inputs))


def _require_room(inputs: Inputs, stem: Stem) -> None:
    """A well that cannot be put in must not pass."""
    inputs.get("mounting.insertion")
    require_within_pipe(inputs, stem, inputs.get("flow.angle", np.pi / 2))
    if stem.in_nozzle:
        bore, root = inputs.need("nozzle.bore"), stem.root_diameter
        message = "{bore} mm leaves no room for the stem. Give more than its root's {root} mm."
        require_fit(bore > root, "nozzle.bore", message, bore=bore, root=root)


def _fillet(inputs: Inputs, key: str, stem: Stem) -> Real:
    """A fillet only ever helps, so one that is too large is a slip towards a false pass."""
    radius, root = inputs.or_default(key), stem.root_diameter
    message = "{radius} mm is no fillet on a root of {root} mm. Check its unit."
    require_fit(radius <= root, key, message, radius=radius, root=root)
    return radius


def _read_shielded_length(inputs: Inputs, stem: Stem) -> Real:
    if (given := inputs.get(_SHIELDED)) is not None:
        message = "{given} mm ends short of the root, {recess} mm from the flow. Remove this key."
        fits = given >= stem.recess * (1 - 1e-9)
        require_fit(fits, _SHIELDED, message, given=given, recess=stem.recess)
        return given
    stated = [
        k for k in ("mounting.standoff", "probe.length") if value_at(inputs.case, k) is not None
    ]
    if stem.in_nozzle:
        return stem.recess
    if not stated or value_at(inputs.case, "mounting.contact_length") is not None:
        return inputs.get(_SHIELDED, stem.recess)
    # The stub may be a nozzle, in which the well is as free as in the flow.
    outside = stem.length - stem.immersion
    inputs.notes.warn(
        np.greater(outside, stem.recess * (1 + 1e-9)),
        "support-assumed",
        stated[0],
        "The well is taken to be held at its far end, {outside:.4g} mm outside the flow, as in a "
        f"nozzle. If it is held nearer to the pipe's wall, give {_SHIELDED}. If it is in a "
        "nozzle, give [pipe] and [nozzle] instead: `solve` takes this stub to be in air.",
        outside=1e3 * outside,
    )
    return inputs.get(_SHIELDED, outside)


def _keys_of_dimensions(inputs: Inputs) -> Mapping[str, str]:
    by_insertion = value_at(inputs.case, "mounting.insertion") is not None
    return {
        "length": "mounting.insertion" if by_insertion else "mounting.immersion",
        "root_diameter": "probe.root_diameter",
        "tip_diameter": "probe.diameter",
        "bore": "probe.bore",
        "wall": "probe.wall",
        "tip_thickness": "probe.tip_thickness",
        "step_length": "probe.step_position",
    }
