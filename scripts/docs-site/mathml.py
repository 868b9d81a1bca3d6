"""A Sphinx extension that typesets LaTeX as MathML, which a browser shows with no script."""

import re
from xml.etree import ElementTree

from docutils import nodes
from latex2mathml.converter import convert
from sphinx.application import Sphinx
from sphinx.util import logging
from sphinx.writers.html5 import HTML5Translator

# MathML puts no space between these, as in "cosh mL".
FUNCTION_BEFORE_SYMBOL = r"<mi>(?:ln|log|exp|(?:sin|cos|tan)h?)</mi>(?=<mi|<mn|<msub|<mfrac)"


def mathml_of(latex: str, display: str) -> str:
    # The library knows this environment only by its other name.
    markup = convert(latex.replace("{aligned}", "{align*}"), display=display)
    # It also passes on what it does not understand, as if that were a symbol.
    if unknown := re.findall(r"\\[A-Za-z]+", "".join(ElementTree.fromstring(markup).itertext())):
        raise ValueError(f"unknown command {unknown[0]}")
    return re.sub(FUNCTION_BEFORE_SYMBOL, r'\g<0><mspace width="0.167em" />', markup)


def visit_math(writer: HTML5Translator, node: nodes.Element) -> None:
    is_block = isinstance(node, nodes.math_block)
    try:
        markup = mathml_of(node.astext(), "block" if is_block else "inline")
    except Exception as error:  # The library's errors share no other base.
        problem = f"cannot typeset {node.astext()}: {error!r}"
        logging.getLogger(__name__).warning(problem, location=node)
    else:
        writer.body.append(f'<div class="equation">{markup}</div>' if is_block else markup)
    raise nodes.SkipNode


def setup(app: Sphinx) -> dict[str, bool]:
    app.add_html_math_renderer("mathml", (visit_math, None), (visit_math, None))
    return {"parallel_read_safe": True, "parallel_write_safe": True}
