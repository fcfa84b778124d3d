"""Print pip constraints that hold each requirement in pyproject.toml at its lower bound."""

import re
import sys
import tomllib
from pathlib import Path


def lowest(requirement: str) -> str:
    """Turn `textual>=8.2.4,<9` into `textual==8.2.4`."""
    bound = re.match(r"([\w.-]+)>=([\d.]+)", requirement)
    if bound is None:
        sys.exit(f"pyproject.toml: '{requirement}' should begin like 'name>=1.2'")
    return f"{bound[1]}=={bound[2]}"


if __name__ == "__main__":
    settings = tomllib.loads((Path(__file__).parent.parent / "pyproject.toml").read_text())
    requirements = settings["build-system"]["requires"] + settings["project"]["dependencies"]
    for extra in settings["project"]["optional-dependencies"].values():
        requirements += extra
    print(*sorted(set(map(lowest, requirements))), sep="\n")
