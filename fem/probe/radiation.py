"""What falls on each zone of a probe: from the surroundings, from sources and from other faces."""

from collections.abc import Mapping

import numpy as np

from thermoprobe.core.arrays import Array, Real
from thermoprobe.core.constants import STEFAN_BOLTZMANN
from thermoprobe.fem.enclosure.radiosity import Radiosity
from thermoprobe.fem.enclosure.views import cone_view_factor
from thermoprobe.fem.probe.meshes import Discretisation
from thermoprobe.fem.probe.zones import within_reach
from thermoprobe.probes.scenario import Boundary, DirectedSource


class Irradiation:
    def __init__(self, discretisation: Discretisation) -> None:
        self._discretisation, self._zones = discretisation, discretisation.zones
        self._radiosity: Radiosity | None = None
        self._sources: dict[tuple[float, ...], dict[str, Array]] = {}

    def is_plain(self, boundary: Boundary, field: Array) -> bool:
        """Whether each zone gets what it would alone, or else takes no notice of what it gets."""
        if not boundary.sources and self._discretisation.probe.is_convex:
            return True
        if not any(np.any(self._emissivity(boundary, name, field)) for name in self._zones):
            return True
        return not boundary.sources and self._discretisation.views.between is None

    def on_zones(self, boundary: Boundary, field: Array) -> dict[str, Real]:
        """In W/m², at the quadrature points."""
        if self.is_plain(boundary, field):
            return {
                name: boundary.zones[name].received(at) for name, (_, at) in self._zones.items()
            }
        direct = {name: self._direct(boundary, name) for name in self._zones}
        if (views := self._discretisation.views).between is None:
            return direct
        sent = {}
        for name, (where, at) in self._zones.items():
            zone, surface = boundary.zones[name], within_reach(where.at(field))
            emitted = zone.radiation(surface, at)[0] + zone.emissivity(surface) * zone.received(at)
            sent[name] = emitted + (1 - zone.emissivity(surface)) * direct[name]
        # A face with no zone reflects the surroundings of the wetted ones.
        wetted = max((boundary.zones[name] for name in self._zones), key=lambda zone: zone.wetted)
        ambient = views.between.openness * STEFAN_BOLTZMANN * wetted.radiant_temperature**4
        arriving = self._arriving(boundary, field, sent, ambient)
        return {
            name: own + arriving[name] if boundary.zones[name].irradiation is None else own
            for name, own in direct.items()
        }

    def gains(self, boundary: Boundary, field: Array) -> dict[str, Real]:
        """What each zone absorbs beyond what its own law counts."""
        if self.is_plain(boundary, field):
            return {}
        return {
            name: self._emissivity(boundary, name, field)
            * (falling - boundary.zones[name].received(self._zones[name].at))
            for name, falling in self.on_zones(boundary, field).items()
        }

    def returned(self, boundary: Boundary, field: Array, adjoint: Array) -> dict[str, Array]:
        """The mean of the adjoint over the places that absorb what each point emits."""
        if self.is_plain(boundary, field) or self._discretisation.views.between is None:
            return {}
        absorbed = {
            name: self._emissivity(boundary, name, field)
            * where.at(adjoint)
            * (boundary.zones[name].irradiation is None)
            for name, (where, _) in self._zones.items()
        }
        return self._arriving(boundary, field, absorbed, 0.0)

    def _emissivity(self, boundary: Boundary, name: str, field: Array) -> Real:
        return boundary.zones[name].emissivity(within_reach(self._zones[name].where.at(field)))

    def _arriving(
        self, boundary: Boundary, field: Array, sent: Mapping[str, Real], by_the_rest: Real
    ) -> dict[str, Array]:
        views = self._discretisation.views
        assert views.between is not None
        self._radiosity = self._radiosity or Radiosity(views.between, views.areas)
        leaving, reflectivity = by_the_rest + np.zeros_like(views.areas), np.ones_like(views.areas)
        for name, rows in views.skin.rows.items():
            where = self._zones[name].where
            leaving[rows] = where.means(sent[name])
            # A given irradiation is all that a zone gets, so it passes nothing else on.
            is_open = boundary.zones[name].irradiation is None
            reflectivity[rows] = is_open * (
                1 - where.means(self._emissivity(boundary, name, field))
            )
        arriving = self._radiosity.arriving(leaving, reflectivity)
        return {name: arriving[rows, None] for name, rows in views.skin.rows.items()}

    def _direct(self, boundary: Boundary, name: str) -> Real:
        zone, views = boundary.zones[name], self._discretisation.views
        falling = zone.received(self._zones[name].at)
        if zone.irradiation is not None:
            return falling
        rows = views.skin.rows[name]
        openness = 1.0 if views.between is None else views.between.openness[rows, None]
        falling = openness * falling
        for source in boundary.sources if zone.wetted else ():
            # The radiant temperature has the source spread over the whole view.
            falling = falling + source.excess * (
                self._view_of(source)[name] - openness * source.share
            )
        return falling

    def _view_of(self, source: DirectedSource) -> dict[str, Array]:
        views, share = self._discretisation.views, float(source.share)
        if (key := (*source.direction, share)) not in self._sources:
            lit = views.lit_share(source.direction, share)
            self._sources = dict(list(self._sources.items())[-8:])
            self._sources[key] = {
                name: lit[views.skin.rows[name], None]
                * cone_view_factor(np.tensordot(source.direction, np.asarray(at.normal), 1), share)
                for name, (_, at) in self._zones.items()
            }
        return self._sources[key]
