"""The fixed sentences of a written proof: its notation, and the facts of `facts.py` in words."""

NOTATION = {
    "": "$C$ is a finite set of parties, and a threshold is a whole number from 1 on.",
    "score|feasible": "For a set $A$ of parties, $score(x, A)$ is the number of voters whose "
    "favourite in $A$ is $x$. The set is feasible if $score(x, A) ≥ τ$ for every $x ∈ A$.",
    r"represented[(_]": "$represented(A)$ is the number of voters who rank a party of $A$.",
    r"(score|represented)_": "A subscript says which ballots are counted. A sum of profiles or "
    "ballots is the profile that has them all, so its scores are the sums of theirs.",
    r"backers\(": "$backers(A)$ is the number of voters who rank the parties of $A$ first, in any "
    "order.",
    r"reach[(_]": "$reach(A)$ is the key of MaxP, as one number: it compares first the voters who "
    "have a party of $A$ in first place, then those who have one in the first two, and so on.",
    r"\|[PQ]": "The number of voters in a profile $P$ is $|P|$.",
    "prefer|≻": "A ballot $v$ prefers $x$ to $y$, or $x ≻_v y$, if it ranks $x$, and ranks $y$ "
    "lower or not at all.",
    r"ranked\(": "$ranked(v)$ is the set of parties on the ballot $v$.",
    "place_": "$place_v$ numbers all parties, so that those on the ballot $v$ are in its order.",
    r"tie\(": "$tie(x)$ is the position of $x$ in the tie-break order, from 0.",
    r"name\(": "$name(x)$ is the position of $x$ in the alphabetical order.",
    r"turn′*\(": "No two parties have the same turn in a loop.",
    "are (not )?clones|clones\\(": "Two parties are clones if each ballot ranks neither, or both "
    "next to each other.",
    r"merged\(": "$merged(A, x, y)$ is the set $A$ with $x$ in place of $y$.",
    r"feasible\(": "Inside a formula, $feasible(A)$ and $infeasible(A)$ say whether $A$ "
    "is feasible.",
    r"\$[^$`]*\[": "A condition in square brackets is 1 if it is true, and 0 otherwise.",
    r"(all|any)\(": "$all$ and $any$ say that all, or at least one, of some conditions are true.",
    r"if\(": "$if(A, x, y)$ is $x$ if the condition $A$ is true, and $y$ otherwise.",
    r"Loop \d": "The rounds of a loop are counted from 0.",
}
"""Each sentence is printed if the proof matches its regular expression."""
FACTS = {
    "bounds": "Each score within a set $A$ lies between 0 and $represented(A)$, which is at most "
    "the number of voters, and is 0 if $A$ is empty.",
    "sums": "No voter supports two parties, so $score(x, A) + score(y, A) ≤ represented(A)$ if "
    "$x ≠ y$. If $A = {x}$, then $score(x, A) = represented(A)$.",
    "rivals": "Removing rivals costs a party no supporters: if $x ∈ A$ and $A ⊆ A′$, then "
    "$score(x, A′) ≤ score(x, A)$.",
    "represented": "If $A ⊆ A′$, then $represented(A) ≤ represented(A′)$.",
    "feasibility": "A subset of a feasible set is feasible, at the same or a lower threshold, "
    "since removing rivals costs a party no supporters.",
    "backers": "The last party of a coalition has all its backers: if $A ∩ A′ = {x}$, then "
    "$score(x, A) ≥ backers(A′)$.",
    "clones": "Clones share their voters. If two sets are the same when two clones are read as one "
    "party, then the clones that they contain have the same total score in both, and each of their "
    "other parties has the same score in both.",
    "sizes": "Only the empty set has size 0, and only a set of one party has size 1.",
    "subsets": "If $A ⊆ A′$, then $|A′| = |A| + |A′ ∖ A|$.",
    "reach": "If $A ⊆ A′$, then $reach(A) ≤ reach(A′)$. If a party of $A′ ∖ A$ is first on most of "
    "the ballots that are not blank, then $reach(A) < reach(A′)$.",
    "products": "If one product of two natural numbers exceeds another, then its factors are "
    "positive, and its first factor or its second exceeds that of the other.",
}
OPENINGS = {
    ("forwards", "base"): "Start. Suppose that the claim fails for $t = 0$.",
    ("forwards", "step"): "Step. Suppose that it holds for $t$, but fails for $t + 1$.",
    ("backwards", "base"): "Start. Suppose that the claim fails when the loop has ended.",
    ("backwards", "step"): "Step. Suppose that it holds for $t + 1$, but fails for $t$.",
    ("simulation", "base"): "Start. Suppose that no round matches $t = 0$.",
    ("simulation", "step"): "Step. Suppose that the round $u$ matches $t$, but that neither $u$ "
    "nor $u + 1$ matches $t + 1$.",
    ("lockstep", "base"): "Start. Suppose that the two loops start differently.",
    ("lockstep", "step"): "Step. Suppose that they agree after $t$ rounds, but not after $t + 1$.",
    ("lockstep", "end"): "End. Suppose that they still agree when one ends, but the other goes on.",
}
"""For each kind of induction and each of its steps, what that step refutes."""
ENDINGS = "the rule returns a feasible set.", "there is no such counterexample."
UNWRITTEN_STEP = (
    "This step is left to z3, which derives a contradiction from no more than {}. We found no "
    "argument that is short enough to print, but `--smtlib` writes the query."
)


def as_code(text: object) -> str:
    """Quote a place in the code. A backtick in a file's name would end the quotation."""
    return "`" + str(text).replace("`", "'") + "`"
