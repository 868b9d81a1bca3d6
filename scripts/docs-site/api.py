"""The API reference, as reStructuredText, from the docstrings of the public names."""

import dataclasses
import inspect
import re
import textwrap
import typing
from collections.abc import Iterator
from typing import Any

from sphinx.ext.napoleon import Config, GoogleDocstring

import thermoprobe
from thermoprobe.core.result import BaseResult

PUBLIC = {name: getattr(thermoprobe, name) for name in dir(thermoprobe)}
CLASSES = {name: each for name, each in PUBLIC.items() if inspect.isclass(each)}
RESULTS = {name: each for name, each in CLASSES.items() if issubclass(each, BaseResult)}
ATTRIBUTES = re.compile(r"^Attributes:\n((?: {4}.*\n?)+)", re.MULTILINE)
PARAMETER = re.compile(r"^:param (\w+):(.*(?:\n +\S.*)*)", re.MULTILINE)
# The source's own names for types, as a user knows them.
TYPE_NAMES = {
    r"ndarray\[[^][]*(?:\[[^][]*\][^][]*)*\]|NDArray\[\w+(?:\[\w+\])?\]|ndarray": "array",
    r"bool \| bool": "bool",
    r"ClassVar\[(\w+)\]": r"\1",
    r"<class '(\w+)'>": r"\1",
}


def pages() -> dict[str, str]:
    functions = [function_entry(n, each) for n, each in PUBLIC.items() if n not in CLASSES]
    shared = [f"- `{name}`. {words_on(BaseResult, name)}" for name in member_names(BaseResult)]
    return {
        "api-functions": page(
            "Functions",
            "The examples assume `import thermoprobe as tp`, and a copy of the folder `examples`. "
            "A float is in SI, and a string carries its unit. :doc:`python` is the introduction.",
            *functions,
        ),
        "api-results": page(
            "Results",
            "These are the types that the :doc:`functions <api-functions>` return. "
            "Beside its own members, each of them has these:",
            "\n".join(shared),
            *(class_entry(name, each) for name, each in RESULTS.items()),
        ),
        "api-case": page(
            "The case and the errors",
            "A case's attributes are the tables and keys of the :doc:`case file <case-file>`.",
            *(class_entry(name, each) for name, each in CLASSES.items() if name not in RESULTS),
        ),
    }


def page(title: str, *parts: str) -> str:
    return "\n\n".join(
        [f"{title}\n{'=' * len(title)}", ".. py:currentmodule:: thermoprobe", *parts]
    )


def directive(kind: str, heading: str, body: str, **options: str) -> str:
    lines = [f":{name.replace('_', '-')}: {value}" for name, value in options.items()]
    return f".. py:{kind}:: {heading}\n" + textwrap.indent("\n".join([*lines, "", body, ""]), "   ")


def described(docstring: str | None) -> str:
    text = str(GoogleDocstring(docstring or "", Config()))
    return PARAMETER.sub(lambda found: f"- **{found[1]}**: {' '.join(found[2].split())}", text)


def signature_of(function: Any) -> str:
    """Without annotations, whose names are private. The docstring says what each one takes."""
    signature = inspect.signature(function)
    kept = [
        p.replace(annotation=p.empty) for p in signature.parameters.values() if p.name != "self"
    ]
    text = str(signature.replace(parameters=kept, return_annotation=signature.empty))
    return re.sub(r"<function (\w+) at \w+>", r"\1", text)


def type_name(annotation: Any) -> str:
    text = re.sub(r"(?:\w+\.)+(?=\w)", "", str(annotation))
    for pattern, name in TYPE_NAMES.items():
        text = re.sub(pattern, name, text)
    return text


def linked(annotation: Any) -> str:
    names = type_name(annotation).split(" | ")
    return " or ".join(f":class:`{name}`" if name in CLASSES else f"`{name}`" for name in names)


def function_entry(name: str, function: Any) -> str:
    text, _, example = described(inspect.getdoc(function)).partition(".. rubric::")
    returns = linked(inspect.signature(function).return_annotation)
    body = f"{text.rstrip()}\n\nIt returns {returns}.\n\n.. rubric::{example}"
    return directive("function", name + signature_of(function), body)


def class_entry(name: str, kind: type) -> str:
    text = described(ATTRIBUTES.sub("", inspect.getdoc(kind) or ""))
    if issubclass(kind, Exception):
        builtin = kind.__bases__[-1].__name__
        key = directive("attribute", "key", "The input at fault, if one is.", no_contents_entry="")
        return directive("exception", name, f"{text}\n\nIt is a `{builtin}`.\n\n{key}")
    entries = []
    for member in member_names(kind):
        if name in RESULTS and member in member_names(BaseResult):
            continue
        words = words_on(kind, member)
        if inspect.isroutine(method := getattr(kind, member, None)):
            heading = member + signature_of(method)
            entries.append(directive("method", heading, described(words), no_contents_entry=""))
        else:
            annotation = annotation_of(kind, member)
            body = "\n\n".join([words, *parts_of(annotation)])
            options = {"annotation": f": {type_name(annotation)}", "no_contents_entry": ""}
            entries.append(directive("attribute", member, body, **options))
    return directive("class", name, "\n\n".join([text, *entries]))


def member_names(kind: type) -> list[str]:
    """The fields in their order, then the properties, then the methods."""
    fields = dataclasses.fields(kind) if dataclasses.is_dataclass(kind) else ()
    others = sorted(dir(kind), key=lambda name: inspect.isroutine(getattr(kind, name, None)))
    names = dict.fromkeys([*(each.name for each in fields), *others])
    return [name for name in names if not name.startswith("_")]


def annotation_of(kind: type, name: str) -> Any:
    member = getattr(kind, name, None)
    if getter := getattr(member, "fget", getattr(member, "func", None)):
        return getter.__annotations__.get("return", Any)
    return next(a[name] for base in kind.__mro__ if name in (a := inspect.get_annotations(base)))


def words_on(kind: type, name: str) -> str:
    """From a class's "Attributes", the member's own docstring, or the comment above a field."""
    for base in (each for each in kind.__mro__ if each.__module__.startswith("thermoprobe")):
        section = "".join(ATTRIBUTES.findall(inspect.cleandoc(base.__doc__ or "")))
        if listed := re.search(rf"^ {{4}}{name}: (.*(?:\n {{5}}.*)*)", section, re.MULTILINE):
            return " ".join(listed[1].split())
        if name in inspect.get_annotations(base):
            source = inspect.getsource(base)
            comment = re.search(rf"((?:^ {{4}}# .*\n)*) {{4}}{name}: ", source, re.M)
            return " ".join(comment[1].replace("# ", "").split()) if comment else ""
        if name in vars(base):
            return inspect.getdoc(getattr(base, name)) or ""
    return ""


def inner_types(annotation: Any) -> Iterator[type]:
    """Our types within an annotation that are no public names, and so have no entry."""
    for argument in typing.get_args(annotation):
        yield from inner_types(argument)
    is_ours = inspect.isclass(annotation) and annotation.__module__.startswith("thermoprobe")
    if is_ours and annotation not in CLASSES.values():
        yield annotation


def attribute_names(kind: type) -> list[str]:
    return [name for name in member_names(kind) if not callable(getattr(kind, name, None))]


def parts_of(annotation: Any) -> Iterator[str]:
    for kind in inner_types(annotation):
        words = {name: " ".join(words_on(kind, name).split()) for name in attribute_names(kind)}
        if any(words.values()):
            lines = (f"- `{name}`{': ' * bool(text)}{text}" for name, text in words.items())
            yield f"`{kind.__name__}` has:\n\n" + "\n".join(lines)
        else:
            yield f"`{kind.__name__}` has {', '.join(f'`{name}`' for name in words)}."


def undescribed() -> list[str]:
    """The members of the public classes, and of the types in results, that have no words."""
    members = {k: member_names(k) for k in CLASSES.values() if not issubclass(k, Exception)}
    for kind in RESULTS.values():
        for name in attribute_names(kind):
            members |= {k: attribute_names(k) for k in inner_types(annotation_of(kind, name))}
    return [
        f"{kind.__module__}.{kind.__name__}.{name}"
        for kind, names in members.items()
        for name in names
        if not words_on(kind, name)
    ]
