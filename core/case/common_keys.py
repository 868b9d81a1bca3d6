"""The keys that every kind of probe has. Each kind adds its own, in `probes/`."""

import math
from functools import partial

from thermoprobe.core import units
from thermoprobe.core.case.field_keys import FIELD_KEYS
from thermoprobe.core.case.key import Key, Table
from thermoprobe.core.case.quantities import (
    EMISSIVITY,
    FACTOR,
    FILM_COEFFICIENT,
    GAMMA,
    IRRADIATION,
    MASS_FLOW,
    PRESSURE,
    RECOVERY,
    SHARE,
    SIZE,
    SPEED,
    TEMPERATURE,
    Quantity,
)
from thermoprobe.core.case.review_keys import REVIEW_KEYS
from thermoprobe.core.case.surface_keys import SURFACE_KEYS
from thermoprobe.core.case.values import COMPOSITION, FLAG, TEXT, Choice
from thermoprobe.core.constants import ATMOSPHERE, HOTTEST

# Filled as the kinds are registered.
KIND_NAMES: list[str] = []
MODEL_NAMES: list[str] = []
_SENSORS = Choice(("K", "N", "J", "T", "E", "R", "S", "B", "Pt100"))
_CLASSES = Choice(("1", "2", "3", "AA", "A", "B", "C"))
_RMS = Quantity(units.DIFFERENCE, 0.0, 1500.0)
_EQUIVALENCE, _FUEL_AIR = Quantity(units.NUMBER, 0.0, 3.0), Quantity(units.NUMBER, 0.0, 0.5)
_MASS_FLUX = Quantity(units.MASS_FLUX, 0.0, 1e6)
_ANGLE = Quantity(units.ANGLE, 0.0, math.pi * (1 + 1e-12))
_WALLS = Quantity(units.TEMPERATURE, 0.0, HOTTEST, words=("fluid",))
_FLUID = Table(is_optional=True, may_be_name=True)
_FLUID_HEAT = Quantity(units.SPECIFIC_HEAT, 50.0, 1e6)
_FLUID_CONDUCTIVITY = Quantity(units.CONDUCTIVITY, 1e-3, 200.0)
_EXPANSION = Quantity(units.EXPANSION, 0.0, 1.0)
_VOLUME_FLOW = Quantity(units.VOLUME_FLOW, 0.0, 1e5)
_STANDARD_FLOW = Quantity(units.STANDARD_FLOW, 0.0, 1e6)
_PIPE_FLOWS = "flow.mass_flow or flow.volume_flow or flow.standard_volume_flow"
_speed = partial(Key, one_of="speed")
_fluid = partial(Key, one_of="fluid")
_temperature = partial(Key, holds=TEMPERATURE, one_of="temperature")
_walls = partial(Key, one_of="walls")
_gas = partial(Key, one_of="gas")
_mixture = partial(Key, one_of="mixture", goes_with="flow.fuel")


def law_keys(prefix: str, body: str, usual: str) -> tuple[Key, ...]:
    """Those that name a body's convection law, or give the user's own."""
    start, group = f"convection.{prefix}", f"{prefix}law".replace("_", " ")
    exponent = partial(Key, holds=SHARE, goes_with=f"{start}coefficient")
    own = (
        f"The coefficient C of your own correlation for {body}, Nu = C Re^n Pr^m, with the "
        "fluid's properties at the film temperature."
    )
    return (
        Key(
            f"{start}correlation",
            TEXT,
            f"The convection correlation for {body}.",
            usual,
            one_of=group,
        ),
        Key(f"{start}coefficient", FACTOR, own, one_of=group),
        exponent(
            f"{start}reynolds_exponent",
            help=f"The exponent of Re in your own correlation for {body}.",
        ),
        exponent(
            f"{start}prandtl_exponent",
            help=f"The exponent of Pr in your own correlation for {body}.",
            otherwise="0",
        ),
    )


def cooling_keys(table: str, what: str, one_of: str = "") -> tuple[Key, Key]:
    """Those by which a temperature follows the fluid's. Keys in rows have no `one_of`."""
    name, leader = f"{table}.cooling_effectiveness", one_of and f"{table}.cooling_effectiveness"
    meaning = (
        f"The cooling effectiveness of {what}, (fluid − metal) / (fluid − coolant). With it, "
        "the metal's temperature follows the fluid's."
    )
    return (
        Key(name, SHARE, meaning, one_of=one_of),
        Key(
            f"{table}.coolant_temperature",
            TEMPERATURE,
            f"The temperature of the coolant that cools {what}.",
            goes_with=leader,
        ),
    )


COMMON_KEYS = (
    Key(
        "model",
        Choice(MODEL_NAMES),
        "The model that solves the case.",
        "the usual model for the kind of probe",
    ),
    Key("probe", Table(), "The probe and its dimensions.", is_required=True),
    Key("probe.kind", Choice(KIND_NAMES), "The kind of probe.", is_required=True),
    Key("probe.type", _SENSORS, "The thermocouple's type, or Pt100. It is optional for a well."),
    Key(
        "probe.emissivity",
        EMISSIVITY,
        "The emissivity of the probe's surface. A shield has its own.",
        "that of the surface's material",
    ),
    Key("probe.emissivity_factor", FACTOR, "A multiplier on the probe's emissivity.", "1"),
    Key(
        "probe.tolerance_class",
        _CLASSES,
        "The sensor's tolerance class, by IEC 60584-1 or IEC 60751.",
        "the usual class for the sensor's type",
    ),
    Key(
        "probe.rms",
        _RMS,
        "The standard deviation in time of a fluctuating reading. `--rms` also sets it.",
        "0",
    ),
    Key("materials", Table(), "The material of each part."),
    Key("flow", Table(), "The fluid and its motion."),
    _fluid(
        "flow.fluid", _FLUID, "The name of the fluid, or a table of its properties.", default="air"
    ),
    Key(
        "flow.fluid.density",
        Quantity(units.DENSITY, 1e-6, 3e4),
        "The fluid's density in the stream.",
    ),
    Key(
        "flow.fluid.viscosity",
        Quantity(units.VISCOSITY, 1e-7, 1e4),
        "The fluid's dynamic viscosity.",
    ),
    Key("flow.fluid.specific_heat", _FLUID_HEAT, "The fluid's specific heat at constant pressure."),
    Key("flow.fluid.conductivity", _FLUID_CONDUCTIVITY, "The fluid's thermal conductivity."),
    Key(
        "flow.fluid.expansion",
        _EXPANSION,
        "A liquid's volumetric expansion coefficient, which drives natural convection.",
        "0.0005 1/K",
    ),
    _fluid("flow.composition", COMPOSITION, "The mole fraction of each species in a gas mixture."),
    _fluid(
        "flow.fuel",
        TEXT,
        "The name or formula of a fuel. The gas is then its combustion products in air.",
    ),
    _mixture(
        "flow.equivalence_ratio",
        _EQUIVALENCE,
        "The fuel-air ratio divided by the stoichiometric one. Below 1, the mixture is lean.",
    ),
    _mixture(
        "flow.fuel_air_ratio", _FUEL_AIR, "The mass of fuel that is burnt in each unit mass of air."
    ),
    Key(
        "flow.phase",
        Choice(("liquid", "vapour")),
        "Holds the fluid in this phase, whatever its temperature.",
        "found from the fluid's name, its given density or its temperature",
    ),
    _temperature(
        "flow.temperature",
        help="The fluid's total (stagnation) temperature, which `correct` finds from a reading.",
    ),
    _temperature(
        "flow.static_temperature",
        help="The fluid's static temperature, which a thermometer moving with it would read.",
    ),
    Key("flow.pressure", PRESSURE, "The fluid's static pressure.", default=ATMOSPHERE),
    _speed("flow.mach", Quantity(units.NUMBER, 0.0, 10.0), "The Mach number of the flow."),
    _speed("flow.velocity", SPEED, "The speed of the flow."),
    _speed(
        "flow.mass_flux",
        _MASS_FLUX,
        "The mass flow per unit area, which is the density times the speed.",
    ),
    _speed(
        "flow.total_pressure",
        PRESSURE,
        "The total (stagnation) pressure, such as that upstream of a jet's nozzle. With the "
        "static pressure it sets the speed, and with a speed it sets the static pressure.",
    ),
    _speed("flow.mass_flow", MASS_FLOW, "The mass flow through the pipe."),
    _speed(
        "flow.volume_flow",
        _VOLUME_FLOW,
        "The volume flow through the pipe, at the actual pressure and temperature.",
    ),
    _speed(
        "flow.standard_volume_flow",
        _STANDARD_FLOW,
        "The volume flow of a gas through the pipe, at the standard state that its unit implies.",
    ),
    Key(
        "flow.pipe_diameter",
        SIZE,
        "The inside diameter of the pipe, which turns a mass or volume flow into a speed.",
        goes_with=_PIPE_FLOWS,
        implied_by="pipe",
    ),
    Key(
        "flow.angle",
        _ANGLE,
        "The angle between the flow and the probe's axis, or its bare wires. 90° is cross-flow.",
        "90°, or 0° for a shielded probe",
    ),
    Key(
        "flow.gamma",
        GAMMA,
        "A constant ratio of specific heats, to relate the total and static states.",
        "that of the real fluid",
    ),
    Key("surroundings", Table(), "The walls and the gas with which the probe exchanges radiation."),
    _walls(
        "surroundings.temperature",
        _WALLS,
        'The temperature of the walls that the probe sees. "fluid" puts them at the fluid\'s '
        "total temperature.",
    ),
    _walls(
        "surroundings.irradiation",
        IRRADIATION,
        "The radiant flux that falls on the probe from the walls.",
    ),
    *cooling_keys("surroundings", "the walls", "walls"),
    _gas(
        "surroundings.gas_emissivity",
        SHARE,
        "The emissivity of the gas or soot between the probe and the walls. 0 is transparent.",
        "0",
    ),
    _gas(
        "surroundings.beam_length",
        SIZE,
        "The mean beam length through the gas, from which the emissivity of its CO2 and H2O "
        "is found.",
    ),
    *SURFACE_KEYS,
    Key("mounting", Table(), "How the probe is held."),
    Key(
        "mounting.base_temperature",
        TEMPERATURE,
        "The temperature at which the probe's far end, or the ends of bare legs, are held.",
        "the end is insulated",
        one_of="base",
    ),
    *cooling_keys("mounting", "the probe's far end", "base"),
    Key("convection", Table(), "The heat transfer from the fluid."),
    *law_keys("", "a stem or a wire", "churchill-bernstein, or solved-wire for an unshielded wire"),
    Key(
        "convection.natural",
        FLAG,
        "Whether natural convection is added to forced convection.",
        "true",
    ),
    Key(
        "convection.h",
        FILM_COEFFICIENT,
        "Your own heat transfer coefficient for all wetted surfaces, in place of a "
        "correlation. The flow's speed is then optional.",
    ),
    Key(
        "convection.h_factor",
        FACTOR,
        "A multiplier on the heat transfer coefficient of every surface in the flow.",
        "1",
    ),
    Key(
        "convection.recovery_factor",
        RECOVERY,
        "The fraction of the dynamic temperature (total minus static) that the probe recovers.",
        "found from the probe's shape, the Mach number and the flow's angle",
        one_of="recovery",
    ),
    *FIELD_KEYS,
    *REVIEW_KEYS,
)
SPEED_KEYS = tuple(key.name for key in COMMON_KEYS if key.one_of == "speed")
# A reading takes the place of these.
FLUID_TEMPERATURES = tuple(key.name for key in COMMON_KEYS if key.one_of == "temperature")
