from experiments.conftest import survey, table

__all__ = ["survey", "table"]
