"""What a run of `correct_log` did."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from thermoprobe.core.display import View, shown
from thermoprobe.core.result import BaseResult
from thermoprobe.core.units import KELVIN, Unit


@dataclass(frozen=True)
class ChannelSummary:
    """What was done to one column of readings.

    Attributes:
        model: The name of what corrected it.
        corrected: How many rows have a result.
        flags: How many rows have each flag.
        correction: The lowest and the highest of the temperature less the reading, in K.
        time_constant: The lowest and the highest, in s. None if the lag was not corrected.
        defaults: What was assumed, by key.
    """

    model: str
    # How many rows have a result, and how many have each flag.
    corrected: int
    flags: Mapping[str, int]
    # How many of those with a result each warning concerns, by its code.
    warned: Mapping[str, int]
    # The lowest and the highest of temperature − reading in K, and of the time constant in s.
    correction: tuple[float, float]
    time_constant: tuple[float, float] | None
    defaults: Mapping[str, str]
    _unit: Unit = field(default=KELVIN, repr=False)
    # The lowest and the highest expanded uncertainty (k = 2) in K, if it was asked for.
    uncertainty: tuple[float, float] | None = None

    def __str__(self) -> str:
        by = shown(np.array(self.correction), self._unit.difference, signed=True)
        parts = [f"{self.corrected:,} corrected" + (f" by {by}" if self.corrected else "")]
        parts[0] += f" ({self.model})"
        if self.uncertainty and self.corrected:
            spread = shown(np.array(self.uncertainty), self._unit.difference)
            parts.append(f"uncertainty {spread} (k = 2)")
        if self.time_constant:
            parts.append("time constant {:.3g} to {:.3g} s".format(*self.time_constant))
        parts += [f"{count:,} {flag}" for flag, count in self.flags.items()]
        parts += [f"{count:,} with the warning {code}" for code, count in self.warned.items()]
        return "; ".join(parts)

    def to_dict(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if not name.startswith("_")}


@dataclass(frozen=True, repr=False, eq=False)
class LogSummary(BaseResult):
    """What `correct_log` did. The corrected rows themselves are in the file `out`.

    Attributes:
        out: The file that was written.
        rows: The number of the log's rows of data.
        channels: The summary of each column that was corrected, by its name.
    """

    _DERIVED = ("flags", "warned")

    out: Path
    rows: int
    channels: Mapping[str, ChannelSummary]
    # The most by which the lag filter multiplies white noise; None without it.
    noise_gain: float | None

    @property
    def flags(self) -> dict[str, int]:
        """How many samples have each flag, over all channels."""
        return dict(sum((Counter(each.flags) for each in self.channels.values()), Counter[str]()))

    @property
    def warned(self) -> dict[str, int]:
        """How many samples each warning concerns, by its code, over all channels."""
        return dict(sum((Counter(each.warned) for each in self.channels.values()), Counter[str]()))

    def _view(self) -> View:
        rows = [("Written", f"{self.out}, {self.rows:,} row{'s' * (self.rows != 1)}")]
        rows += [(name, str(channel)) for name, channel in self.channels.items()]
        rows += [("Noise gain", f"at most {self.noise_gain:g}")] if self.noise_gain else []
        return View(rows)
