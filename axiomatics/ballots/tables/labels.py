"""What the words of a label say, where it may name something other than a party."""

from enum import Enum
from functools import lru_cache
from typing import NamedTuple

from axiomatics.ballots.formats.headings import PARTIES, VOTES, plain, vocabulary
from axiomatics.model import Votes

_TOTAL_WORDS = (
    "total totals totale totali totales totaux totaal totalt subtotal subtotale subtotaal sum "
    "overall "
    "summe summa gesamt insgesamt zusammen gesamtsumme zwischensumme gesamtergebnis i_alt yhteensä "
    "összesen ogółem łącznie celkem celkom ukupno skupaj kokku kopā iš_viso samtals toplam jumlah "
    "jumla cyfanswm iomlán итого всего усього всього общо укупно σύνολο 合計 合计 総計 总计 總計 "
    "総数 总数 小計 小计 합계 총계 소계 المجموع مجموع الإجمالي סה_כ कुल รวม tổng_cộng"
)
TOTAL_LABELS = frozenset(
    spell(word.replace("_", " ")) + end
    for word in (*_TOTAL_WORDS.split(), "grand total", "total votes", "total ballots")
    for spell in (str.lower, str.upper, str.title, str.capitalize)
    for end in ("", ":", " ")
)
"""These usual spellings can be looked up quickly in each of a million rows."""


class Kind(Enum):
    NO_VOTE = vocabulary(
        "blank blanks invalid* informal spoil* rejected void null undervote* overvote* under_vote* "
        "no_vote no_votes non_transferable "
        "over_vote* exhausted unmarked ungültig* leer leere blanc blancs nul nuls blanco blancos "
        "nulo nulos branco brancos bianche nulle nulli non_valid* no_válidos not_valid ongeldig* "
        "ogiltig* blanka blanke ugyldig* hylätyt mitättömät tyhjät nieważn* neplatn* érvénytelen "
        "geçersiz nevažeći* недействительн* недійсн* άκυρα λευκά 無効 无效 無效 白票 废票 廢票 무효"
    )
    ELECTORATE = vocabulary(
        "electorate electors registered eligible enrolled enrolment turnout abstention* majority "
        "did_not_vote non_voters "
        "quota wahlberechtigte stimmberechtigte wähler wählende wahlbeteiligung nichtwähler "
        "enthaltungen inscrits votants participation censo electores votantes abstención "
        "abstenciones participación inscritos eleitores abstenção elettori votanti affluenza "
        "kiesgerechtigden opkomst röstberättigade valdeltagande uprawnieni frekwencja явка "
        "有権者 기권"
    )
    TOTAL = vocabulary(
        f"{_TOTAL_WORDS} valid formal cast polled gültig* abgegebene exprimés valables válidos "
        "emitidos validi valide geldig* giltiga gyldige hyväksytyt ważn* platn* érvényes geçerli "
        "действительн* дійсн* έγκυρα 有効 有效 유효"
    )


_TOTALS_AND_NAMES = vocabulary("all alle ensemble razem spolu suma samen разом 計 계")
"""Parties have had these names, so only a sum makes them a total."""
_EVERYDAY = vocabulary("blank blanka blanc blanco branco leer null majority sum cast formal platn*")
_VOTES = vocabulary(f"{VOTES} vote ballot")
_FILLERS = vocabulary(
    f"{VOTES} vote ballot paper voto poll number of and or the for no all grand sub "
    "national parties candidates lists preference* first der und des de du et ou sous général en "
    "y e em di geral genel liczba 投票 투표 数 數 者 표 수"
)
_OF_A_PARTY = vocabulary(
    "union league alliance movement front bloc coalition democrat* liberal* green* independent* "
    "*partei *partiet bündnis mouvement movimiento"
)
OTHERS = vocabulary("other others other_parties sonstige übrige andere autres otros altri overige")


class Label(NamedTuple):
    kind: Kind | None = None
    is_sure: bool = False
    """This is true of `Total valid votes` and `Blanco`, and false of `Total Recall`."""
    may_be_a_name: bool = True
    """This is true of `Blanco` and `Total Recall`, and false of `Total valid votes`."""


@lru_cache(maxsize=4096)
def label_of(text: str) -> Label:
    words = rest = plain(text)
    kinds = []
    for kind in Kind:
        rest, found = kind.value.subn(" ", rest)
        kinds += [kind] * found
    if not kinds:
        is_both = _TOTALS_AND_NAMES.fullmatch(_FILLERS.sub("", words).strip() or words[:4].strip())
        return Label(Kind.TOTAL if is_both else None)
    rest = _FILLERS.sub(" ", _TOTALS_AND_NAMES.sub(" ", rest))
    if not rest.strip(" 0123456789"):
        is_one_word = _EVERYDAY.fullmatch(words.removeprefix("the ")) and kinds[0] is not Kind.TOTAL
        return Label(kinds[0], is_sure=True, may_be_a_name=bool(is_one_word))
    # One everyday word says little: Freie Wähler is a party, and Blanco a surname.
    is_everyday = kinds[0] is Kind.ELECTORATE or _EVERYDAY.search(words)
    is_faint = len(kinds) == 1 and is_everyday and not _VOTES.search(words)
    may_be_a_name = bool(is_faint) or sounds_like_a_party(text)
    is_sure = kinds[0] is Kind.NO_VOTE and bool(_VOTES.search(words)) and not may_be_a_name
    return Label(kinds[0], is_sure, may_be_a_name)


def is_surely(text: str, kind: Kind) -> bool:
    return label_of(text)[:2] == (kind, True)


def is_a_party(word: str, votes: dict[str, Votes], among_candidates: bool) -> bool | None:
    """Judge a word like `Blanco` or `Majority` by its place and size among the votes of each label.

    The answer is None if the signs point both ways.
    """
    names, own, kind = list(votes), votes[word], label_of(word).kind
    parties = sorted(
        (n for name, n in votes.items() if name and not label_of(name).is_sure), reverse=True
    )
    others = [name for name in names if name != word and label_of(name).is_sure]
    total, at = sum(parties), names.index(word)
    if any(votes[name] == total for name in others if label_of(name).kind is Kind.TOTAL):
        return False
    is_followed = any(name and name not in others for name in names[at + 1 :])
    if kind is Kind.ELECTORATE:
        if not parties[1:] or own not in (parties[0] - parties[1], total // 2 + 1):
            return None if others and not is_followed else True
        # Round numbers meet by chance.
        return False if others or own % 10 else is_followed or None
    is_beside_its_like = any(
        is_surely(name, Kind.NO_VOTE) for name in names[max(at - 1, 0) : at + 2] if name != word
    )
    signs = is_followed + (9 * own >= total) + (among_candidates or 4 * own >= total)
    return None if signs - is_beside_its_like == 1 else signs - is_beside_its_like > 1


def is_ambiguous_label(text: str) -> bool:
    return label_of(text)[1:] == (True, True)


def sounds_like_a_party(text: str) -> bool:
    return bool(PARTIES.search(plain(text)) or _OF_A_PARTY.search(plain(text)))
