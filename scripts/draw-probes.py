"""Draw each kind of probe into docs/images, labelled with its keys, for docs/probes.md.

With --check, change nothing, and fail if a drawing is stale.
"""

import re
import sys
from pathlib import Path
from typing import Any

import thermoprobe as tp
from thermoprobe.formats.report.svg import by_key, svg_drawing
from thermoprobe.probes.setup import scenario_of

ROOT = Path(__file__).parents[1]
# For each drawing, an example and the changes that bring more of its keys into view.
DRAWINGS: dict[str, tuple[str, dict[str, Any]]] = {
    "sheathed": (
        "sheathed",
        {
            "probe.length": "65 mm",
            "mounting.contact_length": "15 mm",
            "mounting.contact_temperature": "700 K",
            "mounting.contact_conductance": "2000 W/m2K",
            "mounting.base_temperature": "400 K",
        },
    ),
    "well": ("steam-well", {"nozzle.insulated": False, "nozzle.height": "170 mm"}),
    "bare": ("bare", {"probe.wire_length": "1.5 mm", "probe.coating_thickness": "20 um"}),
    "bare-v": ("bare", {"probe.leg_angle": "40 deg"}),
    "shielded": ("shielded", {}),
    "aspirated": ("aspirated", {}),
    "kiel": ("kiel", {}),
}


def drawing(example: str, changes: dict[str, Any]) -> str:
    scenario = scenario_of(tp.load_case(ROOT / f"examples/{example}.toml").replace(changes))
    return on_paper(svg_drawing(scenario.probe.sketches(scenario), by_key, stacked=True))


def on_paper(svg: str, margin: int = 12) -> str:
    """On white of its own, so that the dark ink can be read on a dark page."""
    box = re.search(r'viewBox="0 0 (\d+) (\d+)"', svg)
    assert box is not None
    width, height = (int(size) + 2 * margin for size in box.groups())
    paper = f'<rect x="-{margin}" y="-{margin}" width="{width}" height="{height}" fill="#fff"/>'
    svg = svg.replace(box[0], f'viewBox="-{margin} -{margin} {width} {height}"')
    return svg.replace("<defs>", f"{paper}<defs>") + "\n"


def main() -> None:
    for name, (example, changes) in DRAWINGS.items():
        path, fresh = ROOT / f"docs/images/probe-{name}.svg", drawing(example, changes)
        if path.exists() and path.read_text(encoding="utf-8") == fresh:
            continue
        if "--check" in sys.argv:
            sys.exit(f"docs/images/{path.name} is stale. Run: python scripts/draw-probes.py")
        path.write_text(fresh, encoding="utf-8")


if __name__ == "__main__":
    main()
