"""Messages name commands, options and keys. On the page they name its tabs and fields instead."""

import re

from thermoprobe.formats.report.wording import without_keys

_REWORDINGS = [
    (r"; `thermoprobe init` prints a whole case", ""),
    (r"`thermoprobe strength` screens it", "the Answer tab screens it"),
    (r"a name from `thermoprobe list \w+`", "a name from the list"),
    (r"`correct( --reading[^`]*)?`", "the Correct tab"),
    (r"`(solve|evaluate)`", "the Answer tab"),
    (r" `--rms` also sets it\.", ""),
    (r"`sweep`", "the Plot tab"),
    (r"`size`", "the Size tab"),
    (r"`table`", "the Table tab"),
    (r"Check it with --model 3d", "Check it on the 3D tab"),
    (r"--model (\w+ or \w+|\w+)", r"the \1 model"),
    (r"(?<=Say which )with --decimal point or (--decimal )?comma", "under “Decimal mark”"),
    (r"(?<=Say which )with --date-order [^.]*", "under “Dates”"),
    (r"with --missing", "under “Values that mean no sample”"),
    (r"with --sheet", "under “Worksheet”"),
    (r"Add --cold-junction with its column or its temperature", "Give the cold junction"),
    (r"(Give it with --unit|: --take \"|: --time ').*", ": choose it beside the column."),
    (r"add --take \".*", "choose what it gives."),
    (r"If it is meant as (.*?), give it that name\.", r"If it is meant as \1, choose that for it."),
    (r": to run them, add --max-points \S+", ": the command line can run that many"),
    (r"^--(lag|cold-junction|encoding|date-order): ", ""),
    (r"\. ?: choose", ". Choose"),
    ("`", ""),
]


def in_page_words(message: str) -> str:
    for pattern, words in _REWORDINGS:
        message = re.sub(pattern, words, message)
    return re.sub(r"(?<=\. )the(?= \w+ tab)", "The", without_keys(message))
