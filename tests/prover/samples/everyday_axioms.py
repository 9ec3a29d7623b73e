"""More axioms in everyday styles. Do not reword them to suit the prover."""
import itertools
from collections import Counter

from axiomatics import Profile, Violation


def majority_winner(rule, profile, tau, pick):
    firsts = Counter()
    for ranking, count in profile.items():
        if ranking:
            firsts[ranking[0]] += count
    for party, votes in firsts.items():
        if votes > profile.voters / 2 and votes >= tau and party not in rule(profile, tau):
            return Violation(f"{party} has {votes / profile.voters:.0%} of first places and is out.")


def condorcet_winner(rule, profile, tau, pick):
    x = pick.one_of(profile.parties)
    pick.assume(all(profile.scores({x, y})[x] > profile.scores({x, y})[y] for y in profile.parties if y != x))
    outcome = rule(profile, tau)
    if outcome and x not in outcome:
        return Violation("%s beats everyone, but only %s win." % (x, ", ".join(sorted(outcome))))


def homogeneity(rule, profile, tau, pick):
    k = pick.one_of(range(2, 4))
    if rule(Profile({r: k * n for r, n in profile.items()}, profile.parties), k * tau) != rule(profile, tau):
        return Violation("Copying every voter {} times changes the outcome.".format(k))


def blank_ballots_do_not_matter(rule, profile, tau, pick):
    ballots = dict(profile.items())
    ballots[()] = ballots.get((), 0) + 1
    if rule(Profile(ballots, parties=profile.parties), tau) ^ rule(profile, tau):
        return Violation("A blank ballot changes the outcome.")


def later_no_harm(rule, profile, tau, pick):
    voter = pick.voter(profile)
    extra = pick.one_of([p for p in profile.parties if p not in voter.ranking])
    before, after = rule(profile, tau), rule(profile.replace(voter, voter.ranking + (extra,)), tau)
    harmed = [p for p in voter.ranking if p in before and p not in after]
    if harmed:
        return Violation(f"Adding {extra} harms {harmed[0]}.")


def swapping_upward(rule, profile, tau, pick):
    voter = pick.voter(profile)
    ranking = list(voter.ranking)
    i = pick.one_of(range(1, len(ranking)))
    party = ranking[i]
    ranking[i - 1], ranking[i] = ranking[i], ranking[i - 1]
    if party in rule(profile, tau) - rule(profile.replace(voter, tuple(ranking)), tau):
        return Violation(f"{party} moves up and loses.")


def few_wasted_votes(rule, profile, tau, pick):
    outcome = rule(profile, tau)
    wasted = sum(n for r, n in profile.items() if r and not outcome.intersection(r))
    if wasted >= len(profile.parties) * tau:
        return Violation(f"{round(100 * wasted / profile.voters)}% of the votes are wasted.")


def pareto(rule, profile, tau, pick):
    outcome = rule(profile, tau)
    for x, y in itertools.permutations(profile.parties, 2):
        if y in outcome and x not in outcome and all(x in r and y not in r[: r.index(x)] for r, _ in profile.items()):
            return Violation(f"Everyone prefers {x} to {y}.")


def idempotence(rule, profile, tau, pick):
    outcome = rule(profile, tau)
    again = rule(profile.restrict(outcome), tau)
    return None if sorted(again) == sorted(outcome) else Violation(f"{set(outcome)!r} becomes {set(again)!r}.")


def reversal(rule, profile, tau, pick):
    pick.assume(len(profile.parties) > 1 and all(len(r) == len(profile.parties) for r, _ in profile.items()))
    turned = Profile([(tuple(reversed(r)), n) for r, n in profile.items()], profile.parties)
    if len(rule(profile, tau)) == 1 and rule(turned, tau) == rule(profile, tau):
        (winner,) = rule(profile, tau)
        return Violation(f"{winner} wins both ways.")
