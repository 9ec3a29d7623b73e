"""Single-winner rules and paradoxes, for full rankings and τ = n."""

from axiomatics import Violation
from axiomatics.model.notions import raised


def plurality(profile, tau):
    scores = profile.scores(profile.parties)
    return {max(profile.parties, key=scores.get)}


def maximin(profile, tau):
    def worst_duel(party):
        rivals = [rival for rival in profile.parties if rival != party]
        return min((profile.scores({party, rival})[party] for rival in rivals), default=0)

    return {max(profile.parties, key=worst_duel)}


def condorcet_loser(rule, profile, tau, pick):
    party = pick.one_of(profile.parties)
    duels = [profile.scores({party, rival}) for rival in profile.parties if rival != party]
    pick.assume(duels and all(2 * duel[party] < profile.voters for duel in duels))
    if party in rule(profile, tau):
        return Violation(f"{party} loses every duel, and wins.")
    return None


def group_monotonicity(rule, profile, tau, pick):
    party = pick.one_of(profile.parties)
    pick.assume(party in rule(profile, tau))
    voter, size = pick.group(profile)
    report = pick.change(voter, lambda ranking: raised(party, ranking))
    if party not in rule(profile.replace_group(voter, report, size), tau):
        return Violation(f"{party} is ranked higher, and no longer wins.")
    return None


def group_participation(rule, profile, tau, pick):
    voter, size = pick.group(profile)
    pick.assume(size < tau)
    voting = voter.best(rule(profile, tau))
    at_home = voter.best(rule(profile.replace_group(voter, (), size), tau - size))
    if voter.prefers(at_home, voting):
        return Violation(f"By staying at home they get {at_home}, whom they prefer to {voting}.")
    return None
