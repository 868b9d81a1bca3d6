"""Sphinx's settings for the manual. `make docs` builds it from the pages that stage.py gathers."""

import sys
from importlib import metadata
from pathlib import Path

from pygments.lexers.special import TextLexer
from sphinx.highlighting import lexers

sys.path.insert(0, str(Path(__file__).parent))

project = "thermoprobe"
release = metadata.version(project)
extensions = ["myst_parser", "mathml"]
nitpicky = True
default_role = "literal"
# Quotes and the two hyphens of an option stay as they are typed.
smartquotes = False
myst_enable_extensions = ["dollarmath"]
myst_heading_anchors = 6
lexers.update(csv=TextLexer(), plain=TextLexer())
add_module_names = False
toc_object_entries_show_parents = "hide"

html_theme = "furo"
html_title = f"{project} {release}"
html_math_renderer = "mathml"
html_static_path = ["static"]
html_css_files = ["manual.css"]
html_copy_source = False
html_show_copyright = False
html_use_index = False
html_domain_indices = False
