"""Loops whose result can be stated without induction.

Such a loop only adds or removes each round's own party, as a comprehension does.
"""

from collections.abc import Mapping
from typing import Any

from axiomatics.prover.general import terms as t
from axiomatics.prover.general.abstract import ITSELF, OPAQUE, Accumulator, Container, Family
from axiomatics.prover.general.containers import fully_ordered
from axiomatics.prover.general.loops import LoopRound, LoopSummary
from axiomatics.prover.general.terms import Term, X
from axiomatics.prover.interpreter.frames import Thread
from axiomatics.prover.interpreter.states import PathEnd
from axiomatics.prover.interpreter.values import Node, Ref

Branches = list[Thread | PathEnd]


class ClosedFormSummary(LoopSummary):
    """Computes the effect of one loop, in closed form if it has one."""

    def _in_closed_form(self) -> Branches | None:
        if not (items := self._items):
            return None
        party, noted = t.constant("p"), len(self._run.opaque_values)
        first_round = self._round(self._entry, self._item(party), party)
        if self._changed(first_round):
            del self._run.opaque_values[noted:]
        return self._accumulating(items, first_round, party)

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

        start = turn_of(party)
        done = self._round(start, self._item(party), party) if refs else first_round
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
        if old.kind is dict:
            return new._replace(item=item[2]) if item[1] == ITSELF and new.is_distinct else None
        return new


def _breaks(leaving: Branches) -> bool:
    """Return whether one of the paths that leave a loop does so without an error."""
    return any(isinstance(each, Thread) or each.kind == "value" for each in leaving)


def _with_objects(branch: Any, objects: Mapping[Ref, Node]) -> Any:
    return branch._replace(state=branch.state.updated(objects))
