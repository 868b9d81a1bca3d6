"""Advice and sweeps solve many designs as one batch, with their response times."""

import numpy as np
import pytest
from cases import EXAMPLES

import thermoprobe as tp
from thermoprobe.core.case import keys
from thermoprobe.probes.setup import scenario_of

PT100 = {"probe.type": "Pt100", "probe.junction": None}
DESIGNS = {
    **{
        name: (name, {}) for name in ("sheathed", "well", "steam-well", "bare", "kiel", "aspirated")
    },
    "grounded": ("sheathed", {"probe.junction": "grounded"}),
    "exposed": ("sheathed", {"probe.junction": "exposed"}),
    "cone": ("sheathed", {"probe.tip": "cone"}),
    "pt100": ("sheathed", PT100),
    "coated": ("bare", {"probe.coating_thickness": "10 um", "probe.leg_angle": "90 deg"}),
    "closed kiel": ("kiel", {"probe.junction": "ungrounded", "probe.exposed_length": None}),
}


@pytest.mark.parametrize(("example", "changes"), DESIGNS.values(), ids=DESIGNS)
def test_a_batch_in_which_every_dimension_varies_gives_each_designs_own_answer(example, changes):
    case = tp.load_case(EXAMPLES / f"{example}.toml").replace({"model": "1d", **changes})
    lengths = {
        key: value
        for key, value in scenario_of(case).values.items()
        if isinstance(value, float) and value > 0 and key in keys.known_keys()
        if (quantity := keys.quantity_of(key)) and quantity.dimension.name == "length"
        if not keys.known_keys()[key].one_of or key in set(keys.given_keys(case.to_dict()))
    }
    vary = {key: [value, 1.1 * value] for key, value in list(lengths.items())[:12]}
    batch = tp.sweep(case, vary, together=",".join(vary), step=10)
    larger = case.replace({key: values[1] for key, values in vary.items()})
    assert list(batch.flag) == ["", ""] and np.all(batch.t90 > 0)
    assert batch.reading[1] == pytest.approx(tp.solve(larger).reading, abs=0.01)
