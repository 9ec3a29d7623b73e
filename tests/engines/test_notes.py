"""Saved results hold these notes as text, so their wording must stay recognisable."""

import pytest

from axiomatics.engines.notes import Note

SAVED = {
    Note.EMPTY_QUESTION: "The question is empty: within these limits, no rule at all could break "
    "the axiom with up to 2 parties.",
    Note.FALSE_WITH_MORE_PARTIES: "It is false for 9 parties, with τ = 1 and the ballots 1: a. "
    "--max-parties any explains this counterexample.",
    Note.ASSUMPTIONS: "With more than 4 parties, it is assumed that the rule ends.",
    Note.NO_TIME_FOR_ANY_PARTIES: "No proof for any number of parties: the time ran out.",
    Note.NO_PROOF_FOR_ANY_PARTIES: "No proof for any number of parties: it has a nested loop.",
    Note.NO_PROOF_FOR_A_METHOD: "There is no proof for any number of voters, because pref_voting "
    "counts actual numbers, and the prover has no model of its profiles.",
    Note.METHOD_AS_RULE: "Of the winners of pref_voting's Borda, the earliest party is selected, "
    "if τ voters rank it. Ties within its count are the method's own. It takes no truncated "
    "ballots.",
    Note.NEXT_STEPS: "Try a longer --timeout; --max-parties 3, which was finished; or --engine "
    "hypothesis, which only seeks a violation.",
}


@pytest.mark.parametrize("note", Note, ids=lambda note: note.name)
def test_a_note_matches_its_saved_text_and_no_other(note):
    # A lack of time is one of the reasons for having no proof.
    wider = [Note.NO_PROOF_FOR_ANY_PARTIES] * (note is Note.NO_TIME_FOR_ANY_PARTIES)
    assert [each for each in Note if each.is_among([SAVED[note]])] == [*wider, note]
    assert not note.is_among([f"No verdict: rule f raised ValueError: {SAVED[note]}"])
