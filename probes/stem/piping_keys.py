"""The [pipe] and [nozzle] tables."""

from typing import Any

import numpy as np

from thermoprobe.core.arrays import Real
from thermoprobe.core.case import MATERIAL, Choice, Inputs, Key, Table
from thermoprobe.core.case.quantities import DISTANCE, FACTOR, FILM_COEFFICIENT, SHARE, SIZE, SPEED
from thermoprobe.core.case.values import FLAG, TEXT, Plain
from thermoprobe.core.errors import invalid
from thermoprobe.physics.convection import has_speed
from thermoprobe.physics.materials.library import material_named
from thermoprobe.physics.piping.installation import Piping
from thermoprobe.physics.piping.nozzle import Nozzle
from thermoprobe.physics.piping.sizes import SCHEDULES, nominal_size, read_section
from thermoprobe.physics.piping.wall import Pipe
from thermoprobe.physics.piping.weather import Insulation, Weather, wind_of
from thermoprobe.probes.lengths import require_fit
from thermoprobe.probes.parts import read_material_at

_STEEL, _WOOL = "carbon steel", "mineral wool"
# All of these are assumed. The first is the emissivity of weathered metal cladding.
_CLADDING = 0.3
_NOZZLE_LAGGING = 0.05
# The depth of stirring, in widths of the gap on both sides of the stem.
_MIXING_GAPS = 2.0


def _read_size(typed: Any) -> str:
    nominal_size(typed)
    return str(typed)


_NOMINAL = Plain(_read_size, TEXT.schema())
PIPING_KEYS = (
    Key(
        "pipe",
        Table(is_optional=True),
        "The pipe that the probe is installed in. The temperature of its wall is then calculated.",
    ),
    Key(
        "pipe.size",
        _NOMINAL,
        'The pipe\'s nominal size, such as "DN200" or "NPS 8".',
        one_of="pipe size",
    ),
    Key(
        "pipe.inner_diameter",
        SIZE,
        "The pipe's inside diameter. Give its wall thickness too.",
        one_of="pipe size",
    ),
    Key(
        "pipe.schedule",
        Choice(SCHEDULES),
        "The pipe's schedule, which sets the wall thickness of a nominal size.",
        one_of="pipe wall",
    ),
    Key("pipe.wall", SIZE, "The thickness of the pipe's wall.", one_of="pipe wall"),
    Key("pipe.material", MATERIAL, "The material of the pipe and its nozzle.", _STEEL),
    Key(
        "pipe.emissivity",
        SHARE,
        "The emissivity of the outside of the pipe, or of its cladding.",
        "that of the pipe's material, or 0.3 if it is insulated",
    ),
    Key(
        "pipe.insulation",
        MATERIAL,
        "The material of the pipe's insulation.",
        f"{_WOOL} if a thickness is given, or else none",
    ),
    Key("pipe.insulation_thickness", DISTANCE, "The thickness of the pipe's insulation."),
    Key(
        "pipe.wind",
        SPEED,
        "The speed of the wind across the pipe.",
        "`mounting.ambient_h` is used on the outside",
    ),
    Key(
        "pipe.h",
        FILM_COEFFICIENT,
        "Your own heat transfer coefficient for the inside of the pipe's wall.",
        "that of fully developed flow",
    ),
    Key(
        "pipe.h_factor",
        FACTOR,
        "A multiplier on the heat transfer coefficient inside the pipe's wall.",
        "1",
    ),
    Key("nozzle", Table(is_optional=True), "The flanged branch that carries the probe."),
    Key(
        "nozzle.height",
        SIZE,
        "The nozzle's height, from the outside of the pipe to the face of the flange.",
        is_required=True,
    ),
    Key("nozzle.bore", SIZE, "The nozzle's inside diameter.", is_required=True),
    Key(
        "nozzle.wall", SIZE, "The thickness of the nozzle's wall.", "an eighth of the nozzle's bore"
    ),
    Key("nozzle.insulated", FLAG, "Whether the nozzle and its flanges are insulated.", "false"),
    Key(
        "nozzle.flange_diameter",
        SIZE,
        "The outside diameter of the nozzle's flanges.",
        "3 × the nozzle's outside diameter, but at most 100 mm more than it",
    ),
    Key(
        "nozzle.mixing_depth",
        SIZE,
        "The depth to which the pipe's flow stirs the fluid in the nozzle.",
        "2 × (the nozzle's bore − the probe's root diameter)",
    ),
)


def read_nozzle_sizes(inputs: Inputs) -> tuple[Real, Real, Real, Real]:
    """The bore, the wall, and the diameter and the thickness of a flange."""
    bore = inputs.need("nozzle.bore")
    wall = inputs.get("nozzle.wall", bore / 8)
    outer, key = bore + 2 * wall, "nozzle.flange_diameter"
    flange = inputs.get(key, np.minimum(3 * outer, outer + 0.1))
    message = "{flange} mm is less than the nozzle's outside. Give at least {outer} mm."
    require_fit(flange >= outer, key, message, flange=flange, outer=outer)
    return bore, wall, flange, flange / 7


def read_piping(inputs: Inputs, root_diameter: Real) -> Piping:
    pipe, ambient = _read_pipe(inputs), inputs.or_default("mounting.ambient_temperature")
    if (wind := inputs.get("pipe.wind")) is None:
        weather = Weather(ambient, inputs.or_default("mounting.ambient_h"), None)
    else:
        weather = Weather(ambient, None, wind_of(wind, ambient))
    nozzle = _read_nozzle(inputs, pipe, root_diameter) if inputs.case.nozzle else None
    if not has_speed(inputs) and (nozzle or pipe.h is None):
        needs = (
            "the fluid in the nozzle needs it. Add it"
            if nozzle
            else "the pipe's wall needs it. Add it, or pipe.h"
        )
        raise invalid("flow.velocity", f"this is missing, and {needs}.")
    key, widest = ("nozzle.bore", nozzle.bore) if nozzle else ("probe.diameter", root_diameter)
    message = "{size} mm is wider than the pipe's bore of {bore} mm. Check both."
    require_fit(widest <= pipe.bore * (1 + 1e-9), key, message, size=widest, bore=pipe.bore)
    return Piping(pipe, nozzle, weather)


def _read_pipe(inputs: Inputs) -> Pipe:
    bore, wall = read_section(inputs)
    material = read_material_at(inputs, "pipe.material", lambda: material_named(_STEEL))
    insulation, key = None, "pipe.insulation_thickness"
    if inputs.case.pipe.insulation is not None or inputs.get(key) is not None:
        lagging = read_material_at(inputs, "pipe.insulation", lambda: material_named(_WOOL))
        insulation = Insulation(lagging, inputs.need(key, "the insulation needs it"))
    # No thickness is no cladding, so that a sweep over it starts from the bare pipe.
    is_clad = insulation is not None and insulation.thickness > 0
    usual = np.where(is_clad, _CLADDING, material.emissivity(500.0))[()]
    factor = inputs.get("pipe.h_factor")
    return Pipe(
        bore,
        wall,
        material,
        inputs.get("pipe.emissivity", usual),
        insulation,
        inputs.get("pipe.h"),
        1.0 if factor is None else factor,
    )


def _read_nozzle(inputs: Inputs, pipe: Pipe, root: Real) -> Nozzle:
    bore, wall, flange, thickness = read_nozzle_sizes(inputs)
    message = "{bore} mm leaves no room for the stem. Give more than its root's {root} mm."
    require_fit(bore > root, "nozzle.bore", message, bore=bore, root=root)
    insulation = pipe.insulation if (is_insulated := inputs.get("nozzle.insulated")) else None
    if is_insulated and insulation is None:
        insulation = Insulation(material_named(_WOOL), _NOZZLE_LAGGING)
        inputs.notes.defaults["nozzle.insulated"] = f"with {1e3 * _NOZZLE_LAGGING:g} mm of {_WOOL}"
    elif is_insulated is None:
        inputs.notes.defaults["nozzle.insulated"] = "false"
    mixing_depth = inputs.get("nozzle.mixing_depth", _MIXING_GAPS * (bore - root))
    return Nozzle(bore, wall, flange, thickness, mixing_depth, insulation)
