"""A probe whose shape is the user's own mesh or STEP file."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Self

from thermoprobe.core import units
from thermoprobe.core.arrays import Real
from thermoprobe.core.case import MATERIAL, Inputs, Key, Table
from thermoprobe.core.case.fingerprint import file_at
from thermoprobe.core.case.key import Named
from thermoprobe.core.case.quantities import SIZE
from thermoprobe.core.case.values import FILE, NAMES, TEXT, Plain
from thermoprobe.core.errors import blaming, invalid, suggestion
from thermoprobe.physics.cooling import read_base
from thermoprobe.physics.materials.library import material_named
from thermoprobe.physics.materials.material import Material
from thermoprobe.probes.environment import Environment, WettedBody, bead_body
from thermoprobe.probes.kind import FINITE_ELEMENTS, Probe
from thermoprobe.probes.shared_keys import BEAD_KEYS, CONTACT_KEYS, MOUNTED_KEYS

_STEM = ("front", "rear", "wetted")
# These exchange nothing with a fluid, and take no values of the user's.
_PASSIVE = ("base", "insulated", "symmetry")
_ZONES = (*_STEM, "bead", "dry", "mount", *_PASSIVE)


def _read_zone(typed: Any) -> str:
    """A name of the user's is kept as typed."""
    name = TEXT.read(typed)
    return folded if (folded := name.strip().casefold()) in _ZONES else name


_ZONE = Plain(_read_zone, {"type": ["string", "number"], "examples": list(_ZONES)})
_KEYS = (
    Key("mesh", Table(is_optional=True), "Your own geometry."),
    Key(
        "mesh.file",
        FILE,
        "The mesh or STEP file. A relative path starts from the case file's folder.",
        is_required=True,
    ),
    Key("mesh.unit", TEXT, "The length unit of a mesh file. A STEP file states its own."),
    Key(
        "mesh.cell_size",
        SIZE,
        "The cell size of the first, coarsest mesh that is made from a STEP file.",
    ),
    Key(
        "mesh.sensor",
        NAMES,
        "The region, or list of regions, whose mean temperature is the reading.",
        is_required=True,
    ),
    Key(
        "mesh.regions",
        Named(MATERIAL),
        "The material of each solid region, by the region's name.",
        is_required=True,
    ),
    Key(
        "mesh.zones",
        Named(_ZONE),
        "The zone of each named face: a built-in zone, or the name of a [[zone]] table.",
        is_required=True,
    ),
)
# For the properties that a given conductivity comes without.
_USUAL = "AISI 316"


@dataclass(frozen=True)
class Custom(Probe):
    kind = "custom"
    keys = (*MOUNTED_KEYS, *BEAD_KEYS, *CONTACT_KEYS, *_KEYS)
    models = {"3d": FINITE_ELEMENTS}
    shape = "thermoprobe.geometry.shapes.custom.mesher"

    file: Path
    # Metres in one unit of the file; None leaves it to a STEP file's own unit.
    scale: float | None
    cell_size: float | None
    # The regions' names or numbers in the file.
    regions: tuple[str, ...]
    # Those that are read. The first gives the reading.
    read_regions: tuple[str, ...]
    # The zone of each named or numbered face.
    zones: Mapping[str, str]
    # The sizes on which the correlations are evaluated; None if h is given.
    diameter: Real | None
    bead_diameter: Real | None
    # Whether all regions give one emissivity. A zone may span regions, so only then can it serve.
    shares_emissivity: bool

    @classmethod
    def read(cls, inputs: Inputs) -> Self:
        mesh = inputs.need("mesh")
        for name in mesh.regions:
            if "." in name:
                raise invalid(
                    "mesh.regions", f"{name[:60]!r} has a dot. Give the region by its number."
                )
        sensors = (mesh.sensor,) if isinstance(mesh.sensor, str) else mesh.sensor
        for sensor in sensors:
            if sensor not in mesh.regions:
                remedy = suggestion(sensor, mesh.regions)
                raise invalid("mesh.sensor", f"{sensor!r} is not in mesh.regions. {remedy}")
            if sensors.count(sensor) > 1:
                raise invalid("mesh.sensor", f"{sensor!r} is there twice. Remove one.")
        _require_known_zones(inputs)
        with blaming("mesh.unit"):
            scale = None if mesh.unit is None else units.parse_unit(mesh.unit, units.LENGTH).scale
        return cls(
            file=file_at(inputs.case, "mesh.file"),
            scale=scale,
            cell_size=mesh.cell_size,
            regions=tuple(mesh.regions),
            read_regions=sensors,
            zones=mesh.zones,
            diameter=inputs.get("probe.diameter"),
            bead_diameter=inputs.get("probe.bead_diameter"),
            shares_emissivity=inputs.case.probe.emissivity is None and _share_emissivity(inputs),
        )

    @property
    def parts(self) -> tuple[str, ...]:
        return self.regions

    @property
    def bodies(self) -> Mapping[str, WettedBody]:
        return {"bead": bead_body(self.bead_diameter)} if "bead" in self.zones.values() else {}

    @property
    def sensor(self) -> str:
        return self.read_regions[0]

    @property
    def sensors(self) -> tuple[str, ...]:
        return self.read_regions if len(self.read_regions) > 1 else ()

    @property
    def sensor_zone(self) -> str:
        zones = self._in_the_flow()
        if "bead" in zones:
            return "bead"
        return "wetted" if "wetted" in zones or {"front", "rear"} <= set(zones) else zones[0]

    def _in_the_flow(self) -> list[str]:
        return sorted(set(self.zones.values()) - {"dry", "mount", *_PASSIVE})

    def zone_parts(self, inputs: Inputs) -> dict[str, str]:
        zones = sorted(set(self.zones.values()) - set(_PASSIVE))
        self._require_emissivities(inputs, zones)
        if "base" in self.zones.values() and read_base(inputs) is None:
            inputs.need("mounting.base_temperature", "the zone 'base' is held at it")
        if not self._in_the_flow():
            raise invalid(
                "mesh.zones", "no face is in the flow. Make one 'wetted', 'front' or 'bead'."
            )
        return dict.fromkeys(zones, self.sensor)

    def _require_emissivities(self, inputs: Inputs, zones: list[str]) -> None:
        if self.shares_emissivity:
            return
        own = {_read_zone(row.name) for row in inputs.case.zone if row.emissivity is not None}
        own |= set(_STEM) if "wetted" in own else set()
        if lacking := [zone for zone in zones if zone not in (*own, "mount")]:
            why = f"a mesh of your own has no default for it, nor a [[zone]] one for {lacking[0]!r}"
            inputs.need("probe.emissivity", why)

    def self_emitting_parts(self) -> set[str]:
        return set(self.regions) if self.shares_emissivity else set()

    def environment(
        self, inputs: Inputs, zones: Mapping[str, str], materials: Mapping[str, Material]
    ) -> Environment:
        # Every face in the flow but the bead has a stem's law, which "front" asks for.
        stem = {"front": self.sensor} if set(self._in_the_flow()) - {"bead"} else {}
        return super().environment(inputs, {**zones, **stem}, materials)

    def diameter_at(self, z: Real) -> Real | None:
        return self.diameter

    def material_key(self, part: str) -> str:
        return f"mesh.regions.{part}"

    def usual_material(self, inputs: Inputs, part: str) -> Material:
        if inputs.get(key := self.material_key(part)).conductivity is None:
            raise invalid(key, "give a material's name, or its conductivity.")
        return material_named(_USUAL)


def _share_emissivity(inputs: Inputs) -> bool:
    # As typed, since a study of the uncertainty may vary one of them.
    regions = inputs.case.to_dict()["mesh"]["regions"].values()
    first, *others = (
        each.get("emissivity") if isinstance(each, dict) else None for each in regions
    )
    return first is not None and all(other == first for other in others)


def _require_known_zones(inputs: Inputs) -> None:
    case = inputs.case
    own = [_read_zone(row.name) for row in case.zone]
    for row, name in enumerate(own, 1):
        if name in _PASSIVE:
            problem = f"{name!r} takes no values. Give those faces another name in mesh.zones."
            raise invalid(f"zone.{row}.name", problem)
    mapped = getattr(getattr(case, "field", None), "zones", None) or ()
    known = [*_ZONES, *own, *([mapped] if isinstance(mapped, str) else mapped)]
    for face, zone in case.mesh.zones.items():
        if zone not in known:
            remedy = f"{suggestion(zone[:40], known)} A new name needs a [[zone]]."
            raise invalid(f"mesh.zones.{face}", f"{zone[:40]!r} is unknown. {remedy}")
