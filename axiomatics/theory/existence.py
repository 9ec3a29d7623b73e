"""Is there a rule with these axioms?"""

from axiomatics.theory.answer import Answer
from axiomatics.theory.inquiry import Inquiry
from axiomatics.theory.rule_space import RuleSpace


def decide_existence(inquiry: Inquiry) -> Answer:
    space = RuleSpace(inquiry.bounds, inquiry.first_guess(), inquiry.clock)
    if not inquiry.satisfy(space):
        return inquiry.refutation(space, "impossible")
    table = inquiry.checked_table(space)
    summary = f"a rule satisfies {inquiry.axiom_names} on all elections of {inquiry.bounds}."
    caution = "This holds within these bounds only: larger elections may rule it out."
    return inquiry.answer("possible", summary, [caution], table=table)
