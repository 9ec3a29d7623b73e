"""Every timing benchmark, one after another, as Markdown.

python benchmarks/run.py [--large]
"""

import argparse
import os
import platform
import subprocess
import sys
from pathlib import Path

SCALABLE = ["proofs", "confirmation", "elections", "exists", "design"]
FIXED = ["experiments", "frequency_peer", "seeds", "pref_voting_peer", "stopping", "votekit_peer"]

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--large", action="store_true", help="add the largest sizes")
    large = parser.parse_args().large
    machine = f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores"
    print(f"Python {platform.python_version()} on {machine}", flush=True)
    failures = 0
    for name in SCALABLE + FIXED:
        script = Path(__file__).with_name(f"{name}.py")
        options = ["--large"] * (large and name in SCALABLE)
        failures += bool(subprocess.call([sys.executable, script, *options]))
    sys.exit(failures)
