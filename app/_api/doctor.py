import subprocess
import sys
from collections.abc import Mapping
from dataclasses import dataclass

from thermoprobe.core.display import View
from thermoprobe.core.result import BaseResult
from thermoprobe.models.choice import HOW_TO_GET_3D, MESHED

_PATIENCE = 600
_START = """
import tomllib, thermoprobe as tp
case = tp.load_case(tomllib.loads(tp.init("sheathed")))
"""
# Each runs in a process of its own, so that a library that crashes is only a failed check.
_FAST_CHECKS = {
    "gases": "tp.solve(case, '1d')",
    "liquids": "tp.solve(case.replace({'flow.fluid': 'water', 'flow.temperature': 320}), '1d')",
}
_3D_CHECKS = {
    "mesh": """
import tempfile
with tempfile.TemporaryDirectory() as folder:
    tp.mesh(case, folder + '/probe.vtu', level=0)
""",
    "compile": "from thermoprobe.fem.forms import compiled_forms; compiled_forms(2)",
    "draw": """
import tempfile
with tempfile.TemporaryDirectory() as folder:
    for warning in tp.solve(case, '3d', tolerance=10, out=folder).warnings:
        if warning.code == 'no-picture':
            raise SystemExit(warning.message)
""",
}


@dataclass(frozen=True, repr=False)
class Checkup(BaseResult):
    """The answer of `doctor`.

    Attributes:
        ok: Whether nothing failed. A part that is not installed is no failure.
        checks: For each thing that was tried: "ok", "not installed" or the fault.
    """

    ok: bool
    checks: Mapping[str, str]

    def _view(self) -> View:
        advice = [f"{HOW_TO_GET_3D}."] * ("not installed" in self.checks.values())
        return View(list(self.checks.items()), after=advice)


def doctor() -> Checkup:
    """Whether this install can solve, mesh, compile and draw. A plain pip install is no fault.

    Examples:
        >>> tp.doctor().ok
        True
    """
    checks = {name: _tried(code) for name, code in _FAST_CHECKS.items()}
    for name, code in _3D_CHECKS.items():
        checks[name] = _tried(code) if MESHED.is_installed else "not installed"
    return Checkup(set(checks.values()) <= {"ok", "not installed"}, checks)


def _tried(code: str) -> str:
    command = [sys.executable, "-P", "-c", _START + code]
    try:
        run = subprocess.run(command, capture_output=True, text=True, timeout=_PATIENCE)
    except subprocess.TimeoutExpired:
        return f"failed: no answer in {_PATIENCE} s"
    last_words = run.stderr.strip().rpartition("\n")[2] or f"exit status {run.returncode}"
    return f"failed: {last_words}" if run.returncode else "ok"
