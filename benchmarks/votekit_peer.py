"""IRV on 38 candidates and 100,000 distinct synthetic ballots, beside VoteKit's FastIRV.

    python benchmarks/votekit_peer.py

Both sides start from the same list of rankings and counts, and both record every round's scores.
IRV is STV at τ = n: the winner is the last party standing.
"""

import sys
from importlib.metadata import version
from importlib.util import find_spec

from elections import PARTIES, distinct_ballots
from measuring import print_table, timed

from axiomatics.model import Profile
from axiomatics.model.arrays.profile import ArrayProfile
from axiomatics.model.rounds import explain
from axiomatics.rules import stv

BALLOTS = 100_000
RUNS = 3


def named_ballots():
    ranks, counts = distinct_ballots(BALLOTS)
    rankings = (tuple(PARTIES[number] for number in row if number >= 0) for row in ranks.tolist())
    return list(zip(rankings, counts.tolist(), strict=True))


def by_first_places(ballots):
    """VoteKit eliminates the tied candidate with fewer first places. So do we, in this order."""
    first = Profile(ballots).scores(PARTIES)
    if len(set(first.values())) < len(first):
        sys.exit("Two candidates have equal first places, where VoteKit would draw lots.")
    return sorted(first, key=first.get, reverse=True)


def ours(ballots, parties):
    building, profile = timed(lambda: ArrayProfile(ballots, parties))
    counting, count = timed(lambda: explain(stv, profile, profile.voters))
    rounds = [each.scores for each in count.rounds]
    return building, counting, rounds, set(rounds[-1])


def theirs(ballots, parties):
    from votekit import RankBallot, RankProfile
    from votekit.elections.election_types.ranking.stv.stv import FastIRV

    def build():
        cast = [
            RankBallot(ranking=[{party} for party in ranking], weight=count)
            for ranking, count in ballots
        ]
        return RankProfile(ballots=cast, candidates=parties)

    building, profile = timed(build)
    counting, election = timed(lambda: FastIRV(profile))
    rounds = [state.scores for state in election.election_states]
    return building, counting, rounds, set().union(*election.get_elected())


def agreeing_rounds(our_run, their_run):
    """VoteKit stops once a candidate has a majority, so we may count a few rounds more."""
    (*_, our_rounds, our_winner), (*_, their_rounds, their_winner) = our_run, their_run
    before_the_winner_leaves = their_rounds[:-1]
    if our_winner != their_winner:
        sys.exit(f"The winners differ: {our_winner} here, {their_winner} in VoteKit.")
    if before_the_winner_leaves != our_rounds[: len(before_the_winner_leaves)]:
        sys.exit("The scores of a round differ.")
    return len(before_the_winner_leaves)


def main():
    if find_spec("votekit") is None:
        print("VoteKit is skipped: it is not installed (pip install votekit).")
        return
    ballots = named_ballots()
    parties = by_first_places(ballots)
    runs = [(ours(ballots, parties), theirs(ballots, parties)) for _ in range(RUNS)]
    rounds = min(agreeing_rounds(*pair) for pair in runs)
    rows = []
    for step, name in enumerate(["build the profile", "count"]):
        here, there = (min(run[step] for run in side) for side in zip(*runs, strict=True))
        figures = f"{here:.3f} s", f"{there:.3f} s", f"{there / here:.1f}"
        rows.append([name, *figures])
    print_table(
        f"IRV, 38 candidates, {BALLOTS:,} distinct synthetic ballots, best of {RUNS}",
        ["step", "axiomatics", f"VoteKit {version('votekit')}", "times faster"],
        rows,
    )
    print(f"\nThe winner and the scores of all {rounds} rounds that VoteKit counts agree.")


if __name__ == "__main__":
    main()
