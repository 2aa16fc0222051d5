"""Write each example's .nl file, with the names of its variables and constraints."""

from pathlib import Path

import circles
import floor
import motzkin
import pooling

if __name__ == "__main__":
    for example in (circles, floor, motzkin, pooling):
        path = Path(__file__).with_name(f"{example.__name__}.nl")
        example.build().write(str(path), io_options={"symbolic_solver_labels": True})
