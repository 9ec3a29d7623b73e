"""What cvc5 says to a query."""

import cvc5


def second_opinion(text, quantified=False):
    solver = cvc5.Solver(cvc5.TermManager())
    if quantified:
        solver.setOption("enum-inst", "true")
        solver.setOption("rlimit", "300000")
    parser = cvc5.InputParser(solver)
    parser.setStringInput(cvc5.InputLanguage.SMT_LIB_2_6, text, "query")
    said = ""
    while not (command := parser.nextCommand()).isNull():
        said += command.invoke(solver, parser.getSymbolManager())
    return said.strip()
