import pytest
from prover.general.fuzzer import STYLES, tally


@pytest.mark.slow
def test_what_is_proved_of_random_rules_cannot_be_refuted():
    said = tally(12)
    assert min(said["proved"], said["not proved"]) >= 5


def test_nor_can_what_is_proved_of_rules_with_aliases_and_shared_iterators():
    said = tally(12, kind="Shared")
    assert min(said["proved"], said["not proved"]) >= 1


@pytest.mark.slow
def test_nor_can_what_is_proved_of_rules_in_each_style():
    said = tally(len(STYLES), kind="Styled", effort=1_500_000)
    assert min(said["proved"], said["not proved"]) >= 2
