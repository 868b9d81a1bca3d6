"""Reads [field], and lays it over the boundary that the kind of probe has made."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from thermoprobe.core import units
from thermoprobe.core.arrays import Array, Real
from thermoprobe.core.case import Inputs, file_digests
from thermoprobe.core.case.fingerprint import file_at
from thermoprobe.core.errors import blaming, invalid, suggestion
from thermoprobe.physics.convection import LAW_KEYS, has_speed, read_h_factor
from thermoprobe.probes.kind import Probe
from thermoprobe.probes.scenario import Boundary, GasPath, Overlay, Scenario

if TYPE_CHECKING:
    from thermoprobe.probes.field.mapping import Mapped
    from thermoprobe.probes.field.placed import PlacedField

# Assumed: some of a probe's wall comes this near to the total temperature, as a share of it.
_NEAR_TOTAL = 0.1
_NO_MOVE = (0.0, 0.0, 0.0)
# What a field on all wetted zones leaves without effect.
_REPLACED = (
    *("h", "h_front", "h_rear", "h_bead", "rear_temperature", "recovery_factor"),
    *(*LAW_KEYS, "natural"),
)


@dataclass(frozen=True)
class FieldOverlay:
    field: "PlacedField"
    # None stands for all wetted zones.
    zones: tuple[str, ...] | None
    # Those of the CFD run.
    temperature: Real
    mass_flux: Real | None
    exponent: Real
    h_factor: Real
    mapped: dict[str, "Mapped"]
    mesh_key = "field.file"

    @property
    def is_symmetric(self) -> bool:
        return self.field.is_symmetric

    def require_symmetry(self, normal: Array, offset: float) -> None:
        if self.field.differs_across(normal, offset):
            raise invalid(
                "field.file",
                "the field is not the same on both sides of the mesh's plane of symmetry. Mesh "
                "the whole probe, or check field.rotate and field.translate.",
            )

    def __call__(self, scenario: Scenario, boundary: Boundary) -> Boundary:
        from thermoprobe.probes.field.law import FieldLaw

        total, zones = boundary.stream.total_temperature, dict(boundary.zones)
        ratio = 1.0 if self.mass_flux is None else boundary.stream.mass_flux / self.mass_flux
        scales = self.h_factor * ratio**self.exponent, total / self.temperature
        names = self._names(boundary)
        for name in names:
            law = FieldLaw(self.field, name, *scales, ratio, total, self.mapped)
            zones[name] = replace(zones[name], convection=law, needs_stream=False)
            if self.field.has_irradiation:
                zones[name] = replace(zones[name], irradiation=law.irradiation)
        return replace(boundary, zones=zones, gas_paths=_paths_left(boundary, names))

    def _names(self, boundary: Boundary) -> list[str]:
        wetted = [name for name, zone in boundary.zones.items() if zone.wetted]
        for name in self.zones or ():
            if name not in wetted:
                problem = f"{name[:40]!r} is no wetted zone of this probe."
                raise invalid("field.zones", f"{problem} {suggestion(name[:40], wetted)}")
        named = set(self.zones or wetted)
        # "wetted" is the front and the rear together.
        if "wetted" in named or {"front", "rear"} <= named:
            named |= {"wetted", "front", "rear"}
        return [name for name in wetted if name in named]


def _paths_left(boundary: Boundary, mapped: list[str]) -> tuple[GasPath, ...]:
    """An h from CFD, taken on the adiabatic wall temperature, has the gas's cooling in it."""
    return tuple(
        replace(path, on_axis=tuple(zone for zone in path.on_axis if zone not in mapped))
        for path in boundary.gas_paths
        if any(z in boundary.zones and z not in mapped for z in (*path.walls, *path.on_axis))
    )


def read_field(inputs: Inputs, probe: Probe, zone_parts: Mapping[str, str]) -> Overlay | None:
    if inputs.case.field is None:
        return None
    if not probe.shape:
        raise invalid("field.file", f"a {probe.kind} probe has no mesh to map a field onto.")
    field, temperature = _read_file(inputs), inputs.need("field.temperature")
    inputs.notes.warn(
        abs(field.hottest / temperature - 1) > _NEAR_TOTAL,
        "field-temperature",
        "field.temperature",
        "The file's adiabatic wall temperature peaks at {peak:.0f} K, far from this total "
        "temperature of {total:.0f} K. Check that both are of one run, and the file's unit.",
        peak=field.hottest,
        total=temperature,
    )
    if (zones := inputs.get("field.zones")) is None:
        for name in _REPLACED:
            is_given = getattr(inputs.case.convection, name, None) is not None
            message = "This has no effect: the field takes its place."
            inputs.notes.warn(is_given, "unused-key", f"convection.{name}", message)
        message = "This has no effect: the field holds only at the angle of its CFD run."
        inputs.notes.warn(inputs.case.flow.angle is not None, "unused-key", "flow.angle", message)
    zones = (zones,) if isinstance(zones, str) else zones
    return FieldOverlay(field, zones, temperature, *_scaling(inputs), read_h_factor(inputs), {})


def _read_file(inputs: Inputs) -> "PlacedField":
    # The readers and the index are slow to import, and most cases have no field.
    from thermoprobe.formats.clouds import require_readable
    from thermoprobe.probes.field.placed import Placement, placed_field

    inputs.get("field.file")
    with blaming("field.unit"):
        if (unit := inputs.get("field.unit")) is not None:
            units.parse_unit(unit, units.LENGTH)
    moves = (inputs.get(f"field.{name}") or _NO_MOVE for name in ("rotate", "translate"))
    path = file_at(inputs.case, "field.file")
    with blaming("field.file"):
        require_readable(path)
        field = placed_field(path, file_digests(inputs.case)["field.file"], Placement(unit, *moves))
    if field.is_mirrored:
        inputs.notes.defaults["field.file"] = "it lies on one side of y = 0, and is mirrored"
    return field


def _scaling(inputs: Inputs) -> tuple[Real | None, Real]:
    """The mass flux of the CFD run, and the power of it that h follows."""
    if (mass_flux := inputs.get("field.mass_flux")) is not None:
        if not has_speed(inputs):
            raise invalid(
                "field.mass_flux", "h can follow the flow only if [flow] gives a speed. Add one."
            )
        return mass_flux, inputs.or_default("field.exponent")
    if inputs.get("field.exponent") is not None:
        raise invalid("field.exponent", "it needs field.mass_flux, that of the CFD run. Add it.")
    inputs.notes.warn(
        has_speed(inputs),
        "field-scaling",
        "field.mass_flux",
        "The field's h is used as it stands, whatever the speed and the pressure in [flow]. "
        "Give the mass flux of the CFD run to scale it.",
    )
    return None, 0.0
