"""Every analysis of `experiment` on the synthetic examples, each as a whole process.

python benchmarks/experiments.py
"""

from measuring import print_table, python

if __name__ == "__main__":
    rows = (
        (f"`experiment {name}`", f"{python('-m', 'axiomatics', 'experiment', name)[0]:.1f}")
        for name in ("example", "example-survey")
    )
    print_table("Experiments", ["command", "seconds"], rows)
