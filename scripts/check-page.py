"""Works the page of an installed thermoprobe: check-page.py COMMAND with-3d|without-3d"""

import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1] / "tests" / "helpers"))
from browser import Tab, chromium, expect, serving


def main(command: str, install: str) -> None:
    with serving([command]) as address, chromium() as browser:
        tab = Tab(browser.new_context(), address).start("A furnace probe")
        expect(tab(".drawing svg")).to_be_visible()
        expect(tab(".workbench")).to_have_css("display", "grid")
        expect(tab.page.get_by_role("tab", name="3D")).to_have_count(int(install == "with-3d"))
        tab.go_to("Correct")
        print("On the page:", tab.run("Correct the reading"))
        expect(tab(".result .headline")).to_contain_text("Fluid temperature")
        assert not tab.faults, tab.faults


if __name__ == "__main__":
    main(*sys.argv[1:])
