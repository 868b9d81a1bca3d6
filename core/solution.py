"""What a model is asked, and what it answers."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

from thermoprobe.core.arrays import Array, Indices, Real
from thermoprobe.core.notes import Notes
from thermoprobe.core.progress import Progress, no_progress

DEFAULT_TOLERANCE = 0.1


@dataclass(frozen=True)
class Request:
    # None asks for the reading at the case's temperature.
    reading: Real | None = None
    one_pass: bool = False
    # The allowed mesh error of the answer, in K.
    tolerance: float = DEFAULT_TOLERANCE
    # Use this level of mesh, and estimate no error: answers then vary smoothly with the inputs.
    refinement: int | None = None
    # Add "time_constant" to the details: the mean delay of the reading behind a small change.
    time_constant: bool = False
    # Also plunge the probe in from this temperature, and add its response times to the details.
    initial: float | None = None
    progress: Progress = no_progress
    # Or add those of this step in the fluid's temperature, in K, from the steady state.
    step: float | None = None


class Budget(Mapping[str, Real]):
    """The causes of the error in K, as attributes or by name. They sum to the error.

    Attributes:
        velocity: The error from incomplete recovery of the fluid's kinetic energy, in K.
        radiation: The error from radiation, in K.
        conduction: The error from conduction along the probe, in K.
        self_heating: The error from a Pt100's measuring current, in K. It is 0 for a thermocouple.
    """

    def __init__(
        self, velocity: Real, radiation: Real, conduction: Real, self_heating: Real | None = None
    ) -> None:
        self._terms = {"velocity": velocity, "radiation": radiation, "conduction": conduction}
        if self_heating is not None:
            self._terms["self_heating"] = self_heating

    velocity = property(lambda self: self._terms["velocity"])
    radiation = property(lambda self: self._terms["radiation"])
    conduction = property(lambda self: self._terms["conduction"])
    self_heating = property(lambda self: self._terms.get("self_heating", 0.0))

    def __getitem__(self, cause: str) -> Real:
        return self._terms[cause]

    def __iter__(self) -> Iterator[str]:
        return iter(self._terms)

    def __len__(self) -> int:
        return len(self._terms)

    def __repr__(self) -> str:
        return f"Budget({', '.join(f'{cause}={term}' for cause, term in self.items())})"


@dataclass(frozen=True)
class Trace:
    """The temperature along one part, by distance from the tip (or from a bare bead)."""

    position: Array
    temperature: Array


@dataclass(frozen=True)
class SurfaceValues:
    """The boundary at a solution: one mean value for each quadratic triangle of the zones."""

    triangles: Indices
    h: Array
    # All that falls on the surface, in W/m².
    irradiation: Array
    # Whether the user's own values, sources or other faces make these worth a picture.
    is_notable: bool = False


@dataclass(frozen=True)
class Field:
    """The temperature at each point of a mesh of quadratic tetrahedra, in VTK's node order."""

    points: Array
    cells: Indices
    # For each cell, an index into `region_names`.
    regions: Indices
    region_names: tuple[str, ...]
    temperature: Array
    surface: SurfaceValues | None = None
    # In m/s, if the region "fluid" is meshed too. The cells may then be 27-node hexahedra.
    velocity: Array | None = None


@dataclass(frozen=True)
class Solution:
    """A model's own answer. In a batch each number is an array, and there are no traces."""

    temperature: Real
    reading: Real
    budget: Budget
    sensitivity: Real
    notes: Notes
    # Further figures by name, in SI, such as the mean "h" or a shield's temperature.
    details: Mapping[str, Real] = field(default_factory=dict)
    traces: Mapping[str, Trace] = field(default_factory=dict)
    field: Field | None = None
    mesh_error: float | None = None
    energy_imbalance: float | None = None
    unknowns: int | None = None
    # The reading of each sensor, by its part, if there are several.
    sensors: Mapping[str, float] | None = None
    refinement: int | None = None
