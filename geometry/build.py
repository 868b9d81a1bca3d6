"""From a probe's dimensions to its tagged mesh, at any level of refinement.

The module that a kind names as its `shape` has the functions `layout` and `mesh`. They take the
arguments of `layout_of` and `mesh_probe`. It may also have `is_convex(probe)`.
"""

from dataclasses import replace
from importlib import import_module

from thermoprobe.core.mesh import Mesh
from thermoprobe.core.notes import Notes
from thermoprobe.geometry.layout import Layout, ProbeMesh
from thermoprobe.geometry.whole import whole_of
from thermoprobe.probes.kind import Probe
from thermoprobe.probes.scenario import Scenario


def layout_of(scenario: Scenario, total_temperature: float) -> Layout:
    """How the mesh should be graded, from how fast the temperature changes along the probe."""
    layout: Layout = import_module(scenario.probe.shape).layout(scenario, total_temperature)
    is_symmetric = all(overlay.is_symmetric for overlay in scenario.overlays)
    return layout if is_symmetric else replace(layout, is_whole=True)


def review_mesh(scenario: Scenario, mesh: Mesh, radiates: bool, notes: Notes) -> None:
    """A shape that is the user's own has a `review`, which warns of what the laws do not suit."""
    if review := getattr(import_module(scenario.probe.shape), "review", None):
        review(scenario, mesh, radiates, notes)


def mesh_probe(probe: Probe, layout: Layout, level: int) -> ProbeMesh:
    """Level 0 is very coarse, and each further level has cells `refinement` times smaller.

    A mesh of more than `MAX_UNKNOWNS` points raises `MeshTooLargeError` before it is built.
    """
    shape = import_module(probe.shape)
    built: ProbeMesh = shape.mesh(probe, layout, level)
    # Asked of the whole probe, since a convex one may be a part of another.
    built = replace(built, is_convex=hasattr(shape, "is_convex") and shape.is_convex(probe))
    return whole_of(built) if layout.is_whole else built
