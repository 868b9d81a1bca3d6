"""Starts MPI and PETSc, quickly and quietly. Take them from here.

Importing DOLFINx would start them too, so `fem/dolfinx_runtime.py` does that afterwards.
"""

import atexit
import os
import sys
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any, TypeVar

from thermoprobe.core.errors import ProbeError
from thermoprobe.core.ranks import launcher_variables

__all__ = ["MPI", "PETSc", "environment", "from_first_rank", "together", "world"]

Value = TypeVar("Value")

_SECONDS_TO_TIDY_UP = 1.0


@contextmanager
def environment(changes: Mapping[str, str | None]) -> Iterator[None]:
    """Set or (with None) hide variables for a while, so that later subprocesses see none of it."""

    def apply(values: Mapping[str, str | None]) -> None:
        for name, value in values.items():
            if value is None:
                os.environ.pop(name, None)
            else:
                os.environ[name] = value

    before = {name: os.environ.get(name) for name in changes}
    apply(changes)
    try:
        yield
    finally:
        apply(before)


def _is_serial() -> bool:
    return bool(os.environ.get("THERMOPROBE_SERIAL"))


def _start_up_settings() -> dict[str, str | None]:
    launcher = launcher_variables()
    # UCX writes its warnings to standard output.
    wanted = {"UCX_LOG_FILE": "stderr", "UCX_LOG_LEVEL": "error", "UCX_WARN_UNUSED_ENV_VARS": "n"}
    if not launcher or _is_serial():
        # A lone process need not probe the hardware, nor listen on the network.
        wanted |= {"UCX_TLS": "self", "HWLOC_COMPONENTS": "-x86,-pci,-opencl,-gl,-cuda,-nvml"}
    settings: dict[str, str | None] = {k: v for k, v in wanted.items() if k not in os.environ}
    # A worker that a rank has spawned must not claim that rank's place.
    return settings | dict.fromkeys(launcher if _is_serial() else ())


with environment(_start_up_settings()):
    # mpi4py must start MPI, before PETSc does.
    from mpi4py import MPI
    from petsc4py import PETSc


def world() -> Any:
    """The processes that share each solve."""
    return MPI.COMM_SELF if _is_serial() else MPI.COMM_WORLD


def from_first_rank(compute: Callable[[], Value]) -> Value:
    """Compute once, and give every rank the value or the refusal."""
    comm = world()
    if comm.size == 1:
        return compute()
    outcome: Any = None
    if comm.rank == 0:
        try:
            outcome = compute()
        except ProbeError as error:
            outcome = error
    outcome = comm.bcast(outcome)
    if isinstance(outcome, ProbeError):
        raise outcome
    return outcome


@contextmanager
def together() -> Iterator[None]:
    """Keep a fault on one rank, or Ctrl-C, from leaving the others waiting for ever.

    Every rank raises a ProbeError alike. After anything else they are out of step, and MPI's own
    shutdown would hang.
    """
    try:
        yield
    except (ProbeError, GeneratorExit):
        raise
    except BaseException as error:
        if world().size > 1:
            atexit.register(_leave, 130 if isinstance(error, KeyboardInterrupt) else 1)
        raise


def _leave(status: int) -> None:
    sys.stdout.flush()
    sys.stderr.flush()
    if world().rank > 0:
        # The launcher kills all ranks once one has left, and the first may have files to remove.
        time.sleep(_SECONDS_TO_TIDY_UP)
    os._exit(status)
