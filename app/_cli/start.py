"""The command's first step, which must come before NumPy is imported."""

import os


def main() -> None:
    # The matrices are small, so more threads cost time. Many points get worker processes instead.
    os.environ.setdefault("OMP_NUM_THREADS", "1")
    from thermoprobe._cli import main

    main.main()
