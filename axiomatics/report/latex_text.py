r"""Names, sentences and mathematics as LaTeX. The output is ASCII, and no input acts as a command.

A character that pdfLaTeX's standard fonts lack is printed as its code point, such as ⟨U+515A⟩.
"""

import re
import unicodedata
from collections.abc import Collection, Iterable, Mapping
from functools import cache
from string import ascii_lowercase

from axiomatics.model.notation import FORMULA
from axiomatics.report.text_table import Markup, Strong

LONGEST_WORD = 12
"""A word of more ems than this may be broken."""


def _commands(characters: str, names: str) -> dict[str, str]:
    return {each: f"\\{name}" for each, name in zip(characters, names.split(), strict=True)}


# Greek letters that look like Latin ones are left out, so that two names never print alike.
_SYMBOLS = _commands(
    "αβγδεζηθικλμνξπρσςτυφχψωΓΔΘΛΞΠΣΥΦΨΩ∈∉⊆⊊⊈∅∪∩∖≤≥≠·×≻…→∞✓✗",
    """alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma
    varsigma tau upsilon varphi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi
    Omega in notin subseteq subsetneq nsubseteq emptyset cup cap setminus leq geq neq cdot times
    succ ldots to infty checkmark times""",
) | {"<": "<", ">": ">", "|": "|", "−": "-", "′": "{}'"}
_LETTERS = _commands(
    "\\~^'`ßæÆœŒøØłŁı–—‘’“”€",
    """textbackslash textasciitilde textasciicircum textquotesingle textasciigrave ss ae AE oe OE
    o O l L i textendash textemdash textquoteleft textquoteright textquotedblleft
    textquotedblright texteuro""",
)
_T1_LETTERS = _commands('"ðÐþÞđ„', "textquotedbl dh DH th TH dj quotedblbase")
_ACCENTS = _commands(
    "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0323\u0326\u0327\u0328",
    "` ' ^ ~ = u . \" r H v d textcommabelow c UseTextAccent{T1}\\k",
)
_ESCAPES = {
    **{special: f"\\{special}" for special in "&%$#_{}"},
    **{special: f"{{{special}}}" for special in "[]*"},
    **{symbol: f"${command}$" for symbol, command in _SYMBOLS.items()},
    **{letter: f"{command}{{}}" for letter, command in _LETTERS.items()},
    **{letter: rf"\UseTextSymbol{{T1}}{{{command}}}" for letter, command in _T1_LETTERS.items()},
}
# A formula breaks after a comma only if it cannot break at a relation or an operator.
_MATH = _SYMBOLS | {"{": r"\{", "}": r"\}", "_": r"\_", ",": r",\penalty900\relax"}
_HEADING = r"^[A-Z][a-z]+( [a-z]+)?( \d+(\.\d+)*)?\.(?= )"
# The article "a" is never followed by one of these words, but the party a often is.
_AFTER_A_PARTY = "is|has|was|and|or|in|out|to|from|by|on|wins|tops|beats|could|first,"


def escape(text: str) -> str:
    """Return LaTeX that prints exactly this text. A line may break inside a very long word."""
    if isinstance(text, Markup):
        return text
    words = re.split("([ -]+)", unicodedata.normalize("NFC", text))
    # TeX would join two hyphens, commas or spaces into one sign.
    escaped = re.sub(r"([-, ])(?=\1)", r"\1{}", "".join(map(_breakable, words)))
    return rf"\textbf{{{escaped}}}" if isinstance(text, Strong) else escaped


def _breakable(word: str) -> str:
    """Spell a word. A long one may break after / : and _, or anywhere if that is not enough."""
    if ems(word) <= LONGEST_WORD:
        return "".join(map(_character, word))
    pieces = re.split("(?<=[/:_])(?=.)", word)
    pieces = pieces if pieces[1:] else re.findall("(?s).{1,2}", word)
    return r"\allowbreak{}".join(map(_breakable, pieces))


@cache
def _character(character: str) -> str:
    if character in _ESCAPES or " " <= character <= "~":
        return _ESCAPES.get(character, character)
    parts = unicodedata.normalize("NFD", character)
    base, mark = parts[0], parts[1:]
    if base.isascii() and base.isalpha() and mark in _ACCENTS:
        return f"{_ACCENTS[mark]}{{{base}}}"
    return rf"$\langle$U+{ord(character):04X}$\rangle$\allowbreak{{}}"


def ems(text: str) -> float:
    """Estimate the width of the printed text, in multiples of the font's size."""
    return sum(map(_width, text))


@cache
def _width(character: str) -> float:
    widths = {"[ !(),.:fijlrt-]": 0.33, "[A-LN-VX-Z<>&#+=]": 0.78, "[!-$&-?\\[-ln-vx-~]": 0.53}
    width = next((each for pattern, each in widths.items() if re.match(pattern, character)), 1)
    return 5 if "U+" in _character(character) else width


def code(text: str) -> Markup:
    """Return the text in a typewriter font."""
    return Markup(rf"\textup{{\texttt{{{escape(text)}}}}}")


def party(name: str) -> Markup:
    """Return a party's name, in quotes if it could be misread as part of a ranking or a set."""
    if name in set(ascii_lowercase):
        return Markup(f"${name}$")
    is_plain = name == name.strip() and not re.search(r"^$|^\(blank\)$|[,;>≻{}“”]", name)
    return Markup(rf"\textit{{{escape(name if is_plain else f'“{name}”')}}}")


def ranking(parties: Iterable[str]) -> Markup:
    text = r" $\succ$ ".join(map(party, parties))
    return Markup(_one_formula(text) or "(blank)")


def party_set(parties: Iterable[str]) -> Markup:
    names = ", ".join(map(party, sorted(parties)))
    return Markup(_one_formula(rf"$\{{${names}$\}}$") if names else r"$\emptyset$")


def _one_formula(text: str) -> str:
    """Join neighbouring formulas, unless a party's name among them is text."""
    return text if r"\textit" in text else re.sub(r"\$( ?)\$", r"\1", text)


def formula(text: str) -> str:
    """Return plain Unicode mathematics as a formula, or as text if its braces do not match."""
    parts, closers, follows_subscript = [], [], False
    for token in re.findall(r"_\{|_[^\W_]+|[A-Za-z]{2,}(?: (?=[A-Za-z]))?|′+|.", text):
        if is_subscript := token[0] == "_" and token != "_":
            # A second subscript needs something of its own to be attached to.
            parts.append("{}_{" if follows_subscript else "_{")
        if token in ("{", "_{"):
            closers.append("}" if is_subscript else r"\}")
        if token == "}" and not closers:
            return escape(f"${text}$")
        if token == "}":
            parts.append(closers.pop())
        elif token != "_{":
            parts.append(_word(token[1:]) + "}" if is_subscript else _word(token))
        if token != " ":
            follows_subscript = parts[-1] == "}" or (is_subscript and token != "_{")
    # A prime belongs to the letter before it, so that a subscript goes right below it.
    typeset = re.sub(r"(?<=[A-Za-z])\{\}'", "'", "".join(parts).strip())
    return escape(f"${text}$") if closers else f"${typeset or '{}'}$"


def _word(token: str) -> str:
    if token[0] == "′":
        return "{}" + "'" * len(token)
    if len(token) > 1 and token.isascii() and not token.isdigit():
        return rf"\mathsf{{{token.replace(' ', '~')}}}"
    return "".join(re.sub(r"(\\[a-z]+)$", r"\1 ", _MATH.get(each, each)) for each in token)


def paragraph(text: str) -> str:
    """Typeset a paragraph of a proof, with its run-in heading, `code` and $mathematics$."""
    opening, *parts = re.split(rf"(`[^`]+`|\${FORMULA}\$|\$[^$`\s][^$`]*\$)", text)
    emphasised = re.sub(_HEADING, r"\\emph{\g<0>}", prose(opening))
    return re.sub(r"\b(Fact|Loop|Claim) (?=\d)", r"\1~", emphasised + "".join(map(_part, parts)))


def _part(text: str) -> str:
    if re.fullmatch("`[^`]+`", text):
        return code(text[1:-1])
    return formula(text[1:-1]) if re.fullmatch(rf"\${FORMULA}\$", text) else prose(text)


def prose(text: str, parties: Collection[str] = (), names: Mapping[str, str] | None = None) -> str:
    """Typeset the terminal's sentences, in which nothing marks the mathematics.

    Args:
        parties: If all are single letters, they and their sets and rankings become formulas.
        names: The LaTeX for names of rules and axioms, which are never taken for formulas.
    """
    patterns = [r"τ = (?:n|\d+(?:/\d+)?)\b"]
    if parties and set(parties) <= set(ascii_lowercase):
        one = f"[{''.join(parties)}]"
        sets = rf"\{{(?:{one}(?:, {one})*)?\}}"
        alone = rf"(?!a (?!(?:{_AFTER_A_PARTY})(?!\w))){one}"
        patterns += [rf"f\(E\d+\)(?: = {sets})?", r"E\d+", sets, f"{one}(?: > {one})+", alone]
    names = names or {}
    known = [re.escape(name) for name in sorted(names, key=len, reverse=True) if name]
    word = rf"(?<![^\s(])({'|'.join([*known, *patterns])})(?=[.,:;)]*(?:\s|$))"
    parts = re.split(word, re.sub(r"(?<=[a-z])'(?=s )|(?<=axioms)'", "’", text))
    notation = str.maketrans({"E": "E_", ">": "≻"})
    parts[::2] = map(escape, parts[::2])
    parts[1::2] = (
        names.get(each) or formula(each.replace("{}", "∅").translate(notation))
        for each in parts[1::2]
    )
    return "".join(parts)
