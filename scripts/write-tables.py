"""Rewrite the tables of the manual from the records.

With --check, change nothing, and fail if a page is stale.
"""

import re
import sys
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path

import numpy as np

from thermoprobe.core.case.common_keys import KIND_NAMES
from thermoprobe.core.case.inputs import describe
from thermoprobe.core.case.key import MATERIAL, Key
from thermoprobe.core.case.keys import alternatives, kinds_of, records, rivals_among
from thermoprobe.core.case.values import FLAG, Choice
from thermoprobe.core.constants import ZERO_CELSIUS
from thermoprobe.core.notes import warning_registry
from thermoprobe.core.units import Unit
from thermoprobe.physics.correlations import attack, periphery, solved
from thermoprobe.physics.correlations.catalogue import CORRELATIONS, DEFAULTS, NATURAL
from thermoprobe.physics.correlations.record import Groups
from thermoprobe.physics.correlations.recovery import BODIES, recovery_of
from thermoprobe.physics.materials.library import material_named, material_names
from thermoprobe.physics.materials.sensors import SENSORS, Tolerance

DOCS = Path(__file__).parents[1] / "docs"
PAGES = ("materials.md", "correlations.md", "case-file.md", "warnings.md")
SYMBOLS = {
    "reynolds": "Re",
    "prandtl": "Pr",
    "peclet": "Re Pr",
    "rayleigh": "Ra",
    "mach": "Mach",
    "viscosity_ratio": "μ/μs",
    "temperature_ratio": "Ts/T",
    "wire_reynolds": "the legs' Re",
    "wire_peclet": "the legs' Re Pr",
    "diameter_ratio": "D/d",
    "sine": "the sine of the flow's angle",
}

# The heading, then the rows.
Table = Iterable[Iterable[str]]


def span(low: float, high: float) -> str:
    if high == np.inf:
        return f"from {low:g}" if low else "any"
    return f"{low:g} to {high:g}"


def spans(ranges: Mapping[str, tuple[float, float]]) -> str:
    return "; ".join(f"{SYMBOLS[name]} {span(*limits)}" for name, limits in ranges.items())


def materials() -> Table:
    yield (
        "Name",
        "Conductivity, W/(m K)",
        "Specific heat, J/(kg K)",
        "Emissivity",
        "Density, kg/m³",
        "Limit, K",
        "Also called",
    )
    for name, aliases in material_names().items():
        material = material_named(name)
        shown = [kelvin for kelvin in (300, 1000) if kelvin < material.highest_temperature]
        curves = material.conductivity, material.specific_heat, material.emissivity
        values = [
            " / ".join(format(curve(kelvin), style) for kelvin in shown)
            for curve, style in zip(curves, (".3g", ".0f", ".2f"), strict=True)
        ]
        limits = f"{material.density:g}", f"{material.highest_temperature:g}"
        yield f"`{name}`", *values, *limits, ", ".join(aliases)


def strengths() -> Table:
    kelvins = 300, 500, 700, 850
    yield "Name", "Fatigue class", "Modulus, GPa", "Allowable stress, MPa"
    for name in material_names():
        material = material_named(name)
        cells = []
        for quantity, unit in (("elastic_modulus", 1e9), ("allowable_stress", 1e6)):
            curve, origin = getattr(material, quantity), material.origins.get(quantity)
            known = [kelvin for kelvin in kelvins if origin and kelvin <= origin.high]
            cells.append(" / ".join(f"{curve(kelvin) / unit:.0f}" for kelvin in known) or "none")
        if material.elastic_modulus:
            yield f"`{name}`", material.fatigue_class or "none", *cells


def origins() -> Table:
    yield "Material", "Property", "Range, K", "Uncertainty", "Source"
    for name in material_names():
        for quantity, origin in material_named(name).origins.items():
            known = "" if quantity == "density" else span(origin.low, origin.high)
            yield (
                name,
                quantity.replace("_", " "),
                known,
                "" if quantity == "allowable_stress" else f"{origin.uncertainty:.1%}",
                origin.source,
            )


def half_width(rule: Tolerance) -> str:
    line = f"{rule.share:g} t"
    if rule.offset:
        line += f" {'+' if rule.offset > 0 else '−'} {abs(rule.offset):g}"
    width = f"max({rule.floor:g}, {line})" if rule.floor else line
    return f"{width}, {span(*rule.span)} °C"


def sensors() -> Table:
    yield "Type", "Wires (+, −)", "Range, °C", "Class: tolerance in ± K, and where it applies"
    for name, sensor in SENSORS.items():
        classes = "<br>".join(
            f"{'**' + key + '**' if key == sensor.usual_class else key}: {half_width(rule)}"
            for key, rule in sensor.classes.items()
        )
        reads = span(round(sensor.low - ZERO_CELSIUS), round(sensor.high - ZERO_CELSIUS))
        yield name, f"{sensor.positive}, {sensor.negative}", reads, classes


def correlations() -> Table:
    yield "Name", "Shape", "Nusselt number", "Properties at", "Range", "Uncertainty", "Source"
    for record in CORRELATIONS.values():
        is_default = record in (*DEFAULTS.values(), *NATURAL.values(), *solved.RECORDS)
        yield (
            f"**`{record.name}`**" if is_default else f"`{record.name}`",
            f"{record.shape}, natural" if record.natural else record.shape,
            record.nusselt.__doc__ or "",
            record.reference,
            spans(record.ranges),
            f"{record.scatter:.0%}",
            record.source,
        )


def supersonic() -> Table:
    numbers = (1e3, 1e4, 1e5)
    yield "Mach", *(f"Re {number:,.0f}" for number in numbers)
    for mach in (1.4, 2.0, 4.0):
        groups = Groups(reynolds=np.array(numbers), mach=mach)
        ratios = DEFAULTS["cylinder"].nusselt(groups) / CORRELATIONS["fay-riddell"].nusselt(groups)
        yield f"{mach:g}", *(f"{ratio:.2f}" for ratio in ratios)


def angles() -> Table:
    yield "Angle, deg", *map(str, attack.FACTORS)
    yield "Factor", *(f"{factor:g}" for factor in attack.FACTORS.values())


def recoveries() -> Table:
    speeds = (0.5, 1.4, 2.0, 4.0)
    yield "Body", *(f"Across, Mach {mach:g}" for mach in speeds), "Along", "Up to Mach", "Source"
    for name, body in BODIES.items():
        found = [*(recovery_of(name, mach) for mach in speeds), recovery_of(name, 0.5, 0.0)]
        values = (f"{each.value:.3g} ± {each.standard:.2f}" for each in found)
        yield name, *values, f"{body.highest_mach:g}", body.source


def distributions() -> Table:
    azimuths = np.arange(0, 181, 30)
    yield "Flow", "Local value over the mean, of", *(f"{azimuth}°" for azimuth in azimuths)
    for flow, conditions in {"Re 40": (40, 0), "Re 10,000": (1e4, 0), "Mach 2": (1e4, 2)}.items():
        shares = periphery.local_shape(np.radians(azimuths), *conditions)
        for name, values in zip(("h", "T0 − Tr"), shares, strict=True):
            yield flow, name, *(f"{value:.2f}" for value in values)


def warnings() -> Table:
    yield "Code", "Meaning", "Remedy"
    for code, about in warning_registry().items():
        yield f"`{code}`", about["meaning"], about["remedy"]


def keys(*tables: str) -> Table:
    """The keys of these tables of a case, or the properties of a "material"."""
    yield "Key", "Meaning", "Values", "Default", "Kinds of probe"
    within = [key for name, key in records().items() if name.rpartition(".")[0] in tables]
    for key in within or MATERIAL.members:
        kinds, default = kinds_of(key), "required" if key.is_required else key.otherwise
        group = [name for group in alternatives() if key.name in group for name in group]
        rivals = [name for name in group if any(rivals_among({key.name, name}))]
        rivals = [f"`{name.rpartition('.')[2]}`" for name in rivals if name != key.name]
        yield (
            f"`{key.name if len(tables) > 1 else key.name.rpartition('.')[2]}`",
            key.help + (f" Do not give it with {any_of(rivals)}." if rivals else ""),
            values_of(key),
            default if key.default is None else describe(key.name, key.default),
            "all" if len(kinds) == len(KIND_NAMES) else ", ".join(kinds),
        )


def any_of(names: list[str]) -> str:
    *first, last = names
    return f"{', '.join(first)} or {last}" if first else last


def values_of(key: Key) -> str:
    if key.holds is MATERIAL:
        return "a [material](#materials)"
    if key.holds is FLAG:
        return "`true`, `false`"
    if isinstance(key.holds, Choice):
        return ", ".join(f"`{name}`" for name in key.holds.names)
    if key.quantity is None:
        return ""
    unit = Unit("deg", np.pi / 180) if key.quantity.dimension.si == "rad" else None
    return key.quantity.limits(unit) + ", or a table" * key.quantity.may_be_table


TABLES: dict[str, Callable[..., Table]] = {
    table.__name__: table
    for table in (
        materials,
        strengths,
        origins,
        sensors,
        correlations,
        supersonic,
        angles,
        recoveries,
        distributions,
        warnings,
        keys,
    )
}


def refreshed(page: str) -> str:
    def block(marker: re.Match[str]) -> str:
        name, *arguments = marker[1].split()
        heading, *rows = map(list, TABLES[name](*arguments))
        lines = ["| " + " | ".join(row) + " |" for row in (heading, ["---"] * len(heading), *rows)]
        return "\n".join([f"<!-- table: {marker[1]} -->", "", *lines, "", "<!-- end -->"])

    return re.sub(r"<!-- table: ([\w ]+) -->.*?<!-- end -->", block, page, flags=re.DOTALL)


def main() -> None:
    for path in (DOCS / name for name in PAGES):
        page = path.read_text(encoding="utf-8")
        if (fresh := refreshed(page)) == page:
            continue
        if "--check" in sys.argv:
            sys.exit(f"docs/{path.name} is stale. Run: python scripts/write-tables.py")
        path.write_text(fresh, encoding="utf-8")


if __name__ == "__main__":
    main()
