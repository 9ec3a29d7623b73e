"""Finding an election in a region. z3 is slow to ask, so earlier answers are tried first."""

from collections import defaultdict
from collections.abc import Iterable
from random import Random
from typing import TypeAlias

import z3

from axiomatics.concolic.path import Region, implies
from axiomatics.concolic.polynomials import Inequality, Values, numeral

_WORK_OF_A_QUERY = 250
_WORK_OF_A_NEW_INEQUALITY = 100
_EFFORT_PER_WORK = 12
"""z3 counts its own effort, in units that are the same on every machine."""
_QUERIES_PER_SOLVER = 150
_MOST_TRIED = 400


class Undecided(Exception):
    """There is neither an election nor a proof that there is none. The message says why."""


Context: TypeAlias = z3.Context
"""A z3 context is slow to create, so the searches for one result share one."""


class ElectionFinder:
    """A source of elections in given regions, which remembers its answers and counts its work."""

    def __init__(
        self, context: Context, known: Iterable[Values], most_work: int, random: Random
    ) -> None:
        """Set up z3. `known` has elections to try first, and `most_work` bounds each query."""
        self.work = 0
        self.known, self._random = list(known), random
        self._tested: dict[tuple[str, int], tuple[int, int]] = {}
        """For each inequality, two bit sets: the known elections tried, and those that meet it."""
        self._conflicts: dict[str, list[list[Inequality]]] = defaultdict(list)
        """The unsatisfiable cores found so far, listed under the form of each member."""
        self._most_effort = most_work * _EFFORT_PER_WORK
        self._parser = z3.ParserContext(context)
        self._context, self._queries = context, 0
        self._unknowns: dict[str, z3.FuncDeclRef] = {}
        self._formulas: dict[tuple[str, int], z3.BoolRef] = {}
        self._z3 = self._new_solver()
        self._z3.check()
        self._effort = _effort(self._z3)

    def election_in(self, region: Region, newest: Inequality | None) -> Values | None:
        """Return an election in the region, or None if it is empty.

        The region must be non-empty without `newest`, so only conflicts with that are looked up.
        """
        for conflict in self._conflicts[newest.text] if newest else ():
            if all(implies(region, each) for each in conflict):
                return None
        return self._among_known(region) or self._from_z3(region)

    def _among_known(self, region: Region) -> Values | None:
        candidates = (1 << len(self.known)) - 1
        candidates ^= candidates >> _MOST_TRIED
        self.work += len(region) // 2
        for inequality in region.values():
            tried, meeting = self._tested.get(inequality[:2], (0, 0))
            candidates &= meeting | ~tried
        for inequality in region.values():
            tried, meeting = self._tested.get(inequality[:2], (0, 0))
            if untried := candidates & ~tried:
                self.work += untried.bit_count() * (1 + len(inequality.form.polynomial.terms) // 8)
                for place in _set_bits(untried):
                    if inequality.is_met_by(self.known[place]):
                        meeting |= 1 << place
                self._tested[inequality[:2]] = tried | untried, meeting
                candidates &= meeting
        return self.known[self._random.choice(_set_bits(candidates))] if candidates else None

    def _from_z3(self, region: Region) -> Values | None:
        # On products of unknowns z3 keeps to no budget, so it is asked without those inequalities.
        inequalities = [each for each in region.values() if each.form.is_linear]
        formulas = list(map(self._formula, inequalities))
        self._queries += 1
        if self._queries % _QUERIES_PER_SOLVER == 0:
            # A solver slows down with each inequality that it has seen.
            self._z3 = self._new_solver()
        solver = self._z3
        assumed = (z3.Ast * len(formulas))(*(each.ast for each in formulas))
        answer = z3.Z3_solver_check_assumptions(
            self._context.ref(), solver.solver, len(formulas), assumed
        )
        effort = _effort(solver)
        self.work += _WORK_OF_A_QUERY + (effort - self._effort) // _EFFORT_PER_WORK
        self._effort = effort
        if answer == z3.Z3_L_UNDEF:
            raise Undecided("z3 cannot tell whether some path is possible")
        if answer == z3.Z3_L_TRUE:
            self.known.append(values := self._values(solver.model()))
            if not all(each.form.is_linear or each.is_met_by(values) for each in region.values()):
                raise Undecided("the code compares products of counts")
            return values
        core = {each.get_id() for each in solver.unsat_core()}
        conflict = [e for e, f in zip(inequalities, formulas, strict=True) if f.get_id() in core]
        for each in conflict:
            self._conflicts[each.text].append(conflict)
        return None

    def _values(self, model: z3.ModelRef) -> Values:
        self.work += 5 * len(self._unknowns)
        context, values = self._context.ref(), {}
        for name, declaration in self._unknowns.items():
            value = z3.Z3_model_get_const_interp(context, model.model, declaration.ast)
            if value and (number := int(z3.Z3_get_numeral_string(context, value))):
                values[name] = number
        return values

    def _new_solver(self) -> z3.Solver:
        solver = z3.SimpleSolver(ctx=self._context)
        # The older of z3's two cores for arithmetic is the faster on our queries.
        solver.set("arith.solver", 2, rlimit=self._most_effort, ctrl_c=False)
        solver.add(self._parser.from_string("".join(map(_is_natural, self._unknowns))))
        return solver

    def _formula(self, inequality: Inequality) -> z3.BoolRef:
        if (key := inequality[:2]) not in self._formulas:
            self.work += _WORK_OF_A_NEW_INEQUALITY
            for monomial in inequality.form.polynomial.terms:
                for name in monomial:
                    if name not in self._unknowns:
                        self._declare(name)
            text = f"(assert (>= {inequality.text} {numeral(inequality.bound)}))"
            (self._formulas[key],) = self._parser.from_string(text)
        return self._formulas[key]

    def _declare(self, name: str) -> None:
        (is_natural,) = self._parser.from_string(f"(declare-const {name} Int){_is_natural(name)}")
        self._unknowns[name] = z3.Int(name, self._context).decl()
        self._z3.add(is_natural)


def _effort(solver: z3.Solver) -> int:
    """Return z3's total effort in this solver's context. It is among the last statistics."""
    statistics = solver.statistics()
    entries = (statistics[place] for place in reversed(range(len(statistics))))
    return next(int(value) for name, value in entries if name == "rlimit count")


def _is_natural(name: str) -> str:
    return f"(assert (>= {name} 0))"


def _set_bits(bits: int) -> list[int]:
    """Return the positions of the bits that are set."""
    places = []
    while bits:
        places.append(bits.bit_length() - 1)
        bits ^= 1 << places[-1]
    return places
