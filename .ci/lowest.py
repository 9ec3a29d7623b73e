"""Print pyproject.toml's lower bounds as exact requirements, one a line, for `pip install -r`."""

import re
import sys
import tomllib
from pathlib import Path

settings = tomllib.loads(Path(__file__).parents[1].joinpath("pyproject.toml").read_text("utf-8"))
project = settings["project"]
for requirement in (
    *settings["build-system"]["requires"],
    *project["dependencies"],
    *project["optional-dependencies"]["plot"],
    *project["optional-dependencies"]["dask"],
):
    if not (bound := re.fullmatch(r"([\w.-]+)>=([\d.]+(?:dev\d+)?)(,<[\d.]+)?", requirement)):
        sys.exit(f"pyproject.toml: write {requirement!r} as name>=version")
    print(f"{bound[1]}=={bound[2]}")
