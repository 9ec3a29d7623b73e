"""Answers one question: does this rule satisfy this axiom, within these bounds?

Three engines can answer it: the prover (in `prover/`), `enumeration` and `random_search`. All write
what they find into one record, and the second prover then checks the result.

Read `question` and `result` first, then `asking` (the entry point), `choice` (which engine runs),
`record`, and `confirmation`, `refutation` and `vacuity` (the second prover's part).
"""
