"""A graph of elections, in which an outcome is excluded once a neighbour no longer supports it.

One node stands for all renamings of an election. That does not assume a neutral rule: if the axioms
ignore names, an argument that excludes an outcome can be repeated under any renaming.
"""

from collections.abc import Callable, Iterable, Sequence
from functools import cache
from itertools import product
from typing import NamedTuple

from axiomatics.model import Election, Profile, Votes
from axiomatics.theory.guided.links import Relation, relation
from axiomatics.theory.guided.space import SearchSpace, members


class ElectionNode:
    """An election, and the outcomes that it may still have."""

    __slots__ = ("first", "left", "links", "profile", "removals", "tasks", "tau", "voters")

    def __init__(self, profile: Profile, tau: int, voters: int, left: int) -> None:
        self.profile, self.tau, self.voters = profile, tau, voters
        self.first = self.left = left
        """The masks of outcomes that the axioms on single elections allow, and that are left."""
        self.links: list[Link] = []
        self.removals: tuple[Removal, ...] = ()
        self.tasks = 0


Place = tuple[ElectionNode, int]
"""An actual election, as a node and the renaming that turns the node's election into it."""


class Link(NamedTuple):
    """A relation between the outcomes of some nodes, each in its own names."""

    relation: Relation
    nodes: tuple[ElectionNode, ...]
    renamings: tuple[int, ...]
    """For each node, the renaming that gives the election that the axiom asked about."""
    context: tuple[Place, ...]
    """Further elections that the link rests on, such as those that show a premise to be true."""


class Removal(NamedTuple):
    """The outcomes that a node lost through a link, and the masks that its nodes had then."""

    lost: int
    link: Link
    position: int
    masks: tuple[int, ...]


class ConflictFound(Exception):
    """Raised with the places whose remaining outcomes cannot all be met."""


class Graph:
    def __init__(
        self,
        space: SearchSpace,
        allowed: Callable[[Profile, int], int],
        on_change: Callable[[ElectionNode], object],
    ) -> None:
        """`allowed` gives a new node its mask. `on_change` hears of it, and of each exclusion."""
        self.space, self._allowed, self._on_change = space, allowed, on_change
        self.nodes: dict[tuple[int, Votes], ElectionNode] = {}
        self.links: dict[object, Link] = {}
        self.most_voters = 1
        self.met_bound = False
        """Whether an election was refused for having more than `most_voters` voters."""
        self._renamed = cache(self._in_own_names)
        self._thresholds = cache(space.bounds.domain.thresholds)

    def place(self, profile: Profile, tau: Votes) -> Place | None:
        """Find or add the node of an election. Return None if the election is out of bounds."""
        space = self.space
        if not (hashes := space.hashes(profile)):
            return None
        least = min(hashes)
        renaming = hashes.index(least)
        if not (node := self.nodes.get((least, tau))):
            voters = int(profile.voters)
            if not voters or tau not in self._thresholds(voters):
                return None
            if voters > self.most_voters:
                self.met_bound = True
                return None
            profile, tau = space.renamed(profile, renaming), int(tau)
            node = self.nodes[least, tau] = ElectionNode(
                profile, tau, voters, self._allowed(profile, tau)
            )
            if not node.left:
                raise ConflictFound([(node, 0)])
            self._on_change(node)
        return node, space.inverse[renaming]

    def link(self, forbids: Relation, places: Sequence[Place], context: tuple[Place, ...]) -> None:
        """Add a relation between these elections, and exclude all that follows from it."""
        nodes, renamings = zip(*places, strict=True)
        own = self._renamed(forbids, renamings)
        if not own.live(*[node.left for node in nodes]):
            return
        undo, then = self.space.inverse[renamings[0]], self.space.then
        key = own, nodes, *[then[each][undo] for each in renamings[1:]]
        if key not in self.links:
            link = self.links[key] = Link(own, nodes, renamings, context)
            for node in nodes:
                node.links.append(link)
            self._propagate([link])

    def _in_own_names(self, forbids: Relation, renamings: tuple[int, ...]) -> Relation:
        tables = [self.space.renamed_outcome[self.space.inverse[each]] for each in renamings]
        renamed = (tuple(map(list.__getitem__, tables, each)) for each in forbids.forbidden)
        return relation(frozenset(renamed))

    def _propagate(self, queue: list[Link]) -> None:
        """Revise the links breadth first, which keeps the chains of exclusions short."""
        for link in queue:
            masks = tuple([node.left for node in link.nodes])
            if (supported := link.relation.supported(*masks)) == masks:
                continue
            for position, node in enumerate(link.nodes):
                if lost := node.left & ~supported[position]:
                    node.left ^= lost
                    node.removals += (Removal(lost, link, position, masks),)
                    if not node.left:
                        raise ConflictFound([(node, 0)])
                    self._on_change(node)
                    queue += node.links

    def elections_behind(self, places: Iterable[Place]) -> list[Election]:
        """Return these elections and all those that their exclusions rest on, smaller first."""
        then, inverse = self.space.then, self.space.inverse
        needed: dict[Place, int] = {}
        pending = [(place, -1) for place in places]
        while pending:
            place, mask = pending.pop()
            new, needed[place] = mask & ~needed.get(place, 0), mask | needed.get(place, 0)
            for lost, link, position, masks in place[0].removals:
                if lost & new:
                    shift = then[inverse[link.renamings[position]]][place[1]]
                    reasons = _reasons(link, position, lost & new, masks)
                    for node, renaming, reason in zip(
                        link.nodes, link.renamings, reasons, strict=True
                    ):
                        pending.append(((node, then[renaming][shift]), reason))
                    pending += (((node, then[each][shift]), -1) for node, each in link.context)
        ordered = sorted(needed, key=lambda place: place[0].voters)
        elections = (
            Election(self.space.renamed(node.profile, each), node.tau) for node, each in ordered
        )
        return list(dict.fromkeys(elections))


def _reasons(link: Link, position: int, lost: int, masks: Sequence[int]) -> list[int]:
    """Return, for each node of the link, the earlier exclusions without which `lost` could stay."""
    options = [lost if at == position else node.first for at, node in enumerate(link.nodes)]
    reasons = [0] * len(masks)
    for outcomes in product(*map(members, options)):
        if outcomes not in link.relation.forbidden:
            at = next(at for at, each in enumerate(outcomes) if not masks[at] >> each & 1)
            reasons[at] |= 1 << outcomes[at]
    return reasons
