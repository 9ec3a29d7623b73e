"""Loops whose result can be stated without induction.

These are a loop that only adds or removes each round's own party, as a comprehension does, a loop
that keeps the best party so far, and a loop that tallies the ballots.
"""

from collections import Counter, defaultdict
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from axiomatics.prover.general import abstract
from axiomatics.prover.general import terms as t
from axiomatics.prover.general.abstract import ITSELF, OPAQUE, Accumulator, Container, Family
from axiomatics.prover.general.containers import fully_ordered
from axiomatics.prover.general.effort import SMALL_EFFORT, Budget
from axiomatics.prover.general.elections import ranked_by
from axiomatics.prover.general.facts import Vote
from axiomatics.prover.general.glossary import as_code
from axiomatics.prover.general.loops import LoopRound, LoopSummary, Slot
from axiomatics.prover.general.queries import SUPPOSED, QueryBuilder, Theory
from axiomatics.prover.general.terms import Term, X, Y
from axiomatics.prover.interpreter import values as sym
from axiomatics.prover.interpreter.frames import Thread
from axiomatics.prover.interpreter.states import PathEnd
from axiomatics.prover.interpreter.values import Cell, Node, Ref, identity
from axiomatics.prover.refusals import Unsupported

Branches = list[Thread | PathEnd]


class ClosedFormSummary(LoopSummary):
    """Computes the effect of one loop, in closed form if it has one."""

    def _in_closed_form(self) -> Branches | None:
        if isinstance(self._source, abstract.Ballots):
            with suppress(Unsupported):
                return self._tallying(self._source.label)
        if not (items := self._items):
            return None
        party, noted = t.constant("p"), len(self._run.opaque_values)
        first_round = self._round(self._entry, self._item(party), party)
        slots, heap = self._changed(first_round), self._entry.state.heap
        if slots and all(isinstance(slot, str) or isinstance(heap[slot], Cell) for slot in slots):
            with suppress(Unsupported):
                return self._keeping_the_best(items, first_round, party)
        del self._run.opaque_values[noted if slots else len(self._run.opaque_values) :]
        return self._accumulating(items, first_round, party)

    def _is_valid(self, about: str, statement: Term) -> bool:
        """Return whether z3 proves the statement. If so, the query becomes part of the proof."""
        run = self._run
        query = QueryBuilder(Theory(run.definitions)).build([(t.negation(statement), SUPPOSED)])
        if not (found := Budget(SMALL_EFFORT, run.clock).refutes(query, (), SMALL_EFFORT)):
            return False
        location = as_code(self._program.location(self._head))
        run.checks.append((f"The loop at {location} {about}.", found[0]))
        return True

    def _accumulating(self, items: Family, first_round: LoopRound, party: Term) -> Branches | None:
        """Summarise a loop whose rounds only add or remove their own party's item. Else None."""
        run, entry, changed_slots = self._run, self._entry, self._changed(first_round)
        starts = [
            self._evaluate(entry.state, lambda p=slot: type(p) is Ref and run.family(p))[0]
            for slot in changed_slots
        ]
        if not all(starts):
            return None
        refs = [slot for slot in changed_slots if type(slot) is Ref]

        def turn_of(own: Term) -> Any:
            label = None, own if items.is_distinct else None
            pairs = zip(refs, starts, strict=True)
            return _with_objects(entry, {ref: Accumulator((old, *label)) for ref, old in pairs})

        start, noted = turn_of(party), len(run.opaque_values)
        done = self._round(start, self._item(party), party) if refs else first_round
        if run.opaque_values[noted:] and not items.is_distinct:
            # What has no model may give one party a different answer in each of its rounds.
            return None
        nodes = [each.state.heap.get(ref) for each in done.back for ref in refs]
        if set(self._changed(done)) - set(refs) or any(type(n) is not Accumulator for n in nodes):
            return None
        olds = zip(refs, starts, strict=True)
        accumulated = [self._accumulated(done, ref, old, items, party) for ref, old in olds]
        if None in accumulated:
            return None
        goes_on = self._when(start, *done.back)

        def leaves(c: Term) -> Term:
            return t.substituted(t.negation(goes_on), {party: c}) if done.leaving else t.FALSE

        has_prefix = bool(refs) and _breaks(done.leaving) and items.is_distinct
        order = items
        if has_prefix:
            order, _ = self._evaluate(entry.state, lambda: fully_ordered(run, items))
        first, _ = self._evaluate(entry.state, lambda: run.first(order, leaves))
        does_leave = t.some(lambda c: t.conjunction(items.has(c), leaves(c)))
        is_about_axiom = not (run.rule_run or run.is_in_a_premise)
        if done.leaving and not run.context and (is_about_axiom or t.has_a_set_of(party, goes_on)):
            # Name the party at which the loop stops, so that lemmas and facts can refer to it.
            does_leave = t.conjunction(items.has(first), leaves(first))
            run.named.add(first[0])
        branches: Branches = []
        if does_leave != t.TRUE:
            whole = _with_objects(entry, dict(zip(refs, map(Container, accumulated), strict=True)))
            branches.append(self._finished(self._assuming(whole, t.negation(does_leave))))
        if done.leaving:
            start, noted = self._assuming(turn_of(first), does_leave), len(run.opaque_values)
            partly_filled = {} if has_prefix else dict.fromkeys(refs, OPAQUE)
            prefix = items._replace(member=t.conjunction(items.member, order.precedes(X, first)))
            for ref, old in zip(refs, starts, strict=True) if has_prefix else ():
                so_far = self._accumulated(done, ref, old, prefix, party)
                start = _with_objects(start, {ref: Container(so_far)})
            last = self._round(start, self._item(first))
            leaving = [_with_objects(each, partly_filled) for each in last.leaving]
            del run.opaque_values[noted:]
            if len(leaving) == 1:
                leaving[0] = leaving[0]._replace(state=leaving[0].state.with_path(start.state.path))
            branches += leaving
        return branches

    def _accumulated(
        self, done: LoopRound, ref: Ref, old: Family, items: Family, party: Term
    ) -> Family | None:
        """Return what an accumulator holds after all rounds, or None if that has no closed form."""
        adding = [(each, item) for each in done.back if (item := each.state.heap[ref].label[1])]
        found = {t.normal(item): item for _, item in adding}
        if len(found) != 1:
            return None
        item = t.substituted(next(iter(found.values())), {party: X})
        is_added = t.substituted(self._when(done.start, *(b for b, _ in adding)), {party: X})
        new = items._replace(kind=old.kind, member=t.conjunction(items.member, is_added), item=item)
        if item == ("removed", ITSELF) and old.is_distinct and items.is_distinct:
            return old._replace(member=t.conjunction(old.member, t.negation(new.member)))
        if item[0] == "removed" or (old.kind is not set and old.member != t.FALSE):
            return None
        if old.kind is set:
            return Family(set, t.disjunction(old.member, new.member)) if item == ITSELF else None
        if issubclass(old.kind, dict):
            return new._replace(item=item[2]) if item[1] == ITSELF and new.is_distinct else None
        return new

    def _keeping_the_best(self, items: Family, opening: LoopRound, party: Term) -> Branches | None:
        """Summarise a loop in which each round keeps some variables, or sets them for its party.

        The last party that has set them is the leader. The opening round has no leader yet.
        """
        run, entry, slots = self._run, self._entry, self._changed(opening)
        leader = t.constant("leader")

        def updates(done: LoopRound) -> list[Thread]:
            held = [identity(self._value(done.start, slot)) for slot in slots]
            return [e for e in done.back if held != [identity(self._value(e, s)) for s in slots]]

        def led_by(who: Term) -> Thread:
            values = dict(zip(slots, run.value(t.substituted(record, {party: who})), strict=True))
            names = {slot: value for slot, value in values.items() if isinstance(slot, str)}
            cells = {slot: Cell(None, (v,)) for slot, v in values.items() if isinstance(slot, Ref)}
            return entry._replace(names=entry.names | names, state=entry.state.updated(cells))

        record = next((self._record(each, slots) for each in updates(opening)), abstract.UNKNOWN)
        if not items.is_distinct or record == abstract.UNKNOWN:
            return None
        later = self._round(led_by(leader), self._item(party), party, leader)
        records = {t.normal(self._record(e, slots)) for e in (*updates(opening), *updates(later))}
        leaving = [*opening.leaving, *later.leaving]
        if len(records) > 1 or set(self._changed(later)) - set(slots) or _breaks(leaving):
            return None
        order, _ = self._evaluate(entry.state, lambda: fully_ordered(run, items))
        opens = t.substituted(self._when(entry, *updates(opening)), {party: X})
        takes_over = t.substituted(self._when(entry, *updates(later)), {party: X, leader: Y})
        if not (ranking := self._ranking(order, opens, takes_over)):
            return None
        best, _ = self._evaluate(entry.state, lambda: run.first(ranking))
        fails = t.conjunction(items.has(party), items.has(leader), self._when(entry, *leaving))
        is_safe, has_leader = t.for_all([party, leader], t.negation(fails)), t.some(ranking.has)
        ends = (led_by(best), has_leader), (entry, t.negation(has_leader))
        branches: Branches = [
            self._finished(self._assuming(end, t.conjunction(is_safe, when))) for end, when in ends
        ]
        if leaving:
            failed = self._assuming(entry, t.negation(is_safe))
            branches.append(PathEnd("stuck", run.reason("its loop may raise"), failed.state))
        return branches

    def _record(self, thread: Thread, slots: list[Slot]) -> Term:
        """Return the values of these variables as one item, or UNKNOWN if they are not items."""
        values = [self._value(thread, slot) for slot in slots]
        if any(sym.refs_in(values)):
            return abstract.UNKNOWN
        known = self._run.item(tuple(each for each in values if each is not OPAQUE))
        is_known = abstract.UNKNOWN not in t.subterms(known)
        return self._run.item(tuple(values)) if is_known else abstract.UNKNOWN

    def _ranking(self, items: Family, opens: Term, takes_over: Term) -> Family | None:
        """Order the parties that can lead so that the final leader is first, or return None.

        X takes the lead from nobody if `opens` is true, and from Y if `takes_over` is.
        """
        follows = items._replace(before=t.conjunction(items.precedes(Y, X), takes_over)).precedes
        keeps = t.conjunction(items.before, t.negation(follows(Y, X)))
        member = t.conjunction(items.member, opens)
        ranking = Family(tuple, member, t.disjunction(follows(X, Y), keeps))
        a, b, c = map(t.constant, "abc")
        can_lead, beats = ranking.has, ranking.precedes
        is_a_chain = t.conjunction(*map(can_lead, (a, b, c)), beats(a, b), beats(b, c))
        is_next = t.conjunction(can_lead(b), items.has(a), follows(a, b))
        facts = t.implication(is_a_chain, beats(a, c)), t.implication(is_next, can_lead(a))
        return ranking if self._is_valid("keeps the best party", t.conjunction(*facts)) else None

    def _tallying(self, profile: abstract.Electorate) -> Branches | None:
        """Summarise a loop that adds each ballot's count to its best party within some set."""
        run, entry, vote = self._run, self._entry, Vote()
        ballot, count = t.constant("ballot", "Int"), t.plus(t.ONE, t.constant("count", "Int"))
        before, noted = t.Symbol("before", "Int", "Party"), len(run.opaque_values)
        item = Container(ranked_by(vote, profile.has)), run.number(count)
        slots = self._changed(self._round(entry, item, ballot))
        ref = slots[0] if len(slots) == 1 else None
        if not (isinstance(ref, Ref) and (old := _empty_tally(entry.state.heap[ref]))):
            return None
        del run.opaque_values[noted:]
        start = _with_objects(entry, {ref: abstract.Tally((old, None, before))})
        done = self._round(start, item, ballot)
        if self._changed(done) != [ref]:
            return None
        party, counted, facts = t.constant("p"), [], [t.negation(self._when(start, *done.leaving))]
        parties = Family(set, t.FALSE)
        for thread in done.back:
            match type(node := thread.state.heap[ref]) is abstract.Tally and node.label[1]:
                case ("tuple", ("party", key), ("number", value)) if key[0] in run.candidates:
                    when = self._when(start, thread)
                    counted.append(t.conjunction(when, t.equality(key, party)))
                    facts.append(t.implication(when, t.equality(value, t.plus(before(key), count))))
                    among = t.replaced(run.candidates[key[0]].member, vote.ranks, lambda _: t.TRUE)
                    parties = Family(set, among)
                case None:
                    pass
                case _:
                    return None
        facts.append(t.equality(t.disjunction(*counted), vote.backs(parties.has, party)))
        is_fixed = all(each.serial < vote.ranks.serial for each in t.symbols(parties.member))
        is_right = t.implication(vote.is_strict, t.conjunction(*facts))
        if not (is_fixed and self._is_valid("counts the scores within a set", is_right)):
            return None
        score = t.conditional(parties.member, profile.score(parties.has, X), t.ZERO)
        has_all_keys = t.within(parties.has, old.has)
        if old.member == t.FALSE or not self._is_valid("adds no key", has_all_keys):
            old = Family(old.kind, t.disjunction(old.member, t.less(t.ZERO, score)))
        new = Container(old._replace(item=("number", score)))
        objects = {ref: abstract.DefaultTally(score) if old.kind is defaultdict else new}
        return [self._finished(_with_objects(entry, objects))]


def _breaks(leaving: Branches) -> bool:
    """Return whether one of the paths that leave a loop does so without an error."""
    return any(isinstance(each, Thread) or each.kind == "value" for each in leaving)


def _empty_tally(node: Node) -> Family | None:
    """Return the keys of a dict in which each count is 0, or None for any other object."""
    if isinstance(node, Container):
        is_zero = issubclass(node.label.kind, dict) and node.label.item == ("number", t.ZERO)
        return node.label if is_zero else None
    if not isinstance(node, sym.DictOrSet) or node.entries:
        return None
    is_known = node.label in (dict, Counter) or (node.label is defaultdict and node.factory is int)
    return Family(node.label, t.FALSE) if is_known else None


def _with_objects(branch: Any, objects: Mapping[Ref, Node]) -> Any:
    return branch._replace(state=branch.state.updated(objects))
