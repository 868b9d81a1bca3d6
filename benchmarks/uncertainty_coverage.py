"""How often the 95 % interval of `correct` holds the true temperature, for each kind of probe.

Each trial draws the true inputs from the stated distributions, with NumPy's own generator, and
solves for what that probe reads. The interval changes slowly with the reading, so it is found at
five readings that span the trials, and interpolated between them. This tests the propagation,
and not whether the stated distributions or the model are right.

The custom probe has only a 3D model. Its trials are each solved on the example's mesh as it is
drawn, which takes about a minute, and its intervals are those of the usual, refined solve.
"""

import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
from scipy.interpolate import PchipInterpolator

import thermoprobe as tp
from thermoprobe.core.solution import Request
from thermoprobe.models.choice import fast_model_for, model_for
from thermoprobe.probes.setup import scenario_of
from thermoprobe.studies.uncertainty.causes import ANSWER, causes_of

EXAMPLES = Path(__file__).parents[1] / "examples"
NAMES = ("bare", "sheathed", "well", "steam-well", "shielded", "aspirated", "kiel", "custom")
TRIALS, READINGS, SEED = 1000, 5, 0


def load_example(name, folder):
    """An example with a geometry of its own has that meshed in the folder first."""
    if not (script := EXAMPLES / f"{name}_geometry.py").exists():
        return tp.load_case(EXAMPLES / f"{name}.toml")
    subprocess.run([sys.executable, shutil.copy(script, folder)], check=True, capture_output=True)
    return tp.load_case(shutil.copy(EXAMPLES / f"{name}.toml", folder))


def true_readings(case, model, conditions):
    if not model.has_mesh:
        return tp.solve(case, model.name, conditions=conditions).reading
    trials = [{key: float(row[n]) for key, row in conditions.items()} for n in range(TRIALS)]
    return np.array([model.run(case.replace(t), Request(refinement=0)).reading for t in trials])


def coverage(case):
    model = fast_model_for(case) or model_for(case)
    nominal, generator = tp.solve(case, model.name), np.random.default_rng(SEED)
    conditions, sensor_error = {}, np.zeros(TRIALS)
    for cause in causes_of(scenario_of(case), nominal):
        values = cause.quantile(generator.random(TRIALS))
        if cause.key == "reading":
            sensor_error += values
        elif cause.key != ANSWER:  # a mesh's error is the solver's, and no input of a trial
            conditions[cause.key] = values
    readings = true_readings(case, model, conditions) + sensor_error
    nodes = np.linspace(np.nanmin(readings), np.nanmax(readings), READINGS)
    corrected = [tp.correct(case, reading, model.name, uncertainty=True) for reading in nodes]
    ends = [result.uncertainty.interval_95 for result in corrected]
    low, high = PchipInterpolator(nodes, ends)(readings).T
    return np.mean((low <= nominal.temperature) & (nominal.temperature <= high))


if __name__ == "__main__":
    for name in sys.argv[1:] or NAMES:
        with tempfile.TemporaryDirectory() as folder:
            share = coverage(load_example(name, folder))
        print(f"{name}: {share:.1%} of {TRIALS} trials (target: 93 to 97%)", flush=True)
