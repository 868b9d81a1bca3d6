"""The check of the manual's quoted output catches what it should."""

import pytest
from manual import DEMO, first_missing, run_page, steps_of, unknown_fences

PRINTED = "TC1      793.00 K\nError    -74.23 K\n  radiation  +0.00 K\nResidual 1.5e-08.\n"


def page(*blocks):
    return "".join(f"```{kind}\n{text}\n```\n\n" for kind, text in blocks)


@pytest.mark.parametrize(
    "quote",
    [PRINTED, "Error -74.24 K", "radiation -0.00 K", "TC1 793.00 K\n...\nResidual 1.6e-08."],
)
def test_spacing_a_last_digit_and_lines_left_out_pass(quote):
    assert first_missing(quote, PRINTED) is None


@pytest.mark.parametrize(
    "line",
    [
        "Error -74.25 K",
        "Error 74.23 K",
        "Error -75 K",
        "Error -74.23 °C",
        "Error -74.23",
        "TC2 793.00 K",
        "Residual 1.5e-07.",
    ],
)
def test_another_number_name_or_unit_fails(line):
    assert first_missing(line, PRINTED) == line


def test_the_order_counts():
    assert first_missing("Error -74.23 K\nTC1 793.00 K", PRINTED) == "TC1 793.00 K"


def test_a_wrong_number_fails_and_shows_what_was_printed(tmp_path):
    command = ("bash", "echo late >&2; echo $((6 * 7)).0 K")
    run_page(page(command, ("text", "42.0 K\nlate")), tmp_path)
    with pytest.raises(AssertionError, match=r"(?s)42\.2 K.*printed:\n42\.0 K"):
        run_page(page(command, ("text", "42.2 K")), tmp_path)


def test_a_quote_belongs_to_the_nearest_snippet(tmp_path):
    first, second = ("python", "x = 10\nprint(x)"), ("python", "print(2 * x)")
    run_page(page(first, ("text", "10"), second, ("text", "20")), tmp_path)
    with pytest.raises(AssertionError, match="printed:\n20"):
        run_page(page(first, second, ("text", "10")), tmp_path)


def test_a_quote_below_no_code_fails(tmp_path):
    with pytest.raises(AssertionError, match="quotes this line"):
        run_page(page(("sh", "echo 10"), ("text", "10")), tmp_path)


def test_the_demo_runs_only_where_it_is_quoted():
    demo = ("sh", "make demo  # and more\nmake test")
    assert steps_of(page(demo)) == []
    assert [step.text for step in steps_of(page(demo, ("text", "Reading")))] == [DEMO]


@pytest.mark.parametrize("fence", ["```", "```console", "  ```bash", "~~~text"])
def test_a_block_that_would_be_passed_over_is_found(fence):
    assert unknown_fences(page(("toml", "a = 1")) + f"{fence}\nls\n```\n") == [fence]
