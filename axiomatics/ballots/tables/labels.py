"""Classification of labels, such as `Total` or `Spoilt papers`, that may not name a party."""

from collections.abc import Mapping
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
"""These are the usual spellings of a total, in a set that is fast enough for a million rows."""


class Kind(Enum):
    """What a label may stand for other than a party. Each value is the pattern of its words."""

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
"""Parties have had these names, so such a row is a total only if it is the sum of others."""
_COMMON = vocabulary("blank blanka blanc blanco branco leer null majority sum cast formal platn*")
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
    """The kind that a label's words suggest, and how certain that is."""

    kind: Kind | None = None
    is_sure: bool = False
    """This is true of `Total valid votes` and `Blanco`, and false of `Total Recall`."""
    may_be_a_name: bool = True
    """This is true of `Blanco` and `Total Recall`, and false of `Total valid votes`."""

    @property
    def is_ambiguous(self) -> bool:
        return self.is_sure and self.may_be_a_name


@lru_cache(maxsize=4096)
def label_of(text: str) -> Label:
    """Classify a label by the words that it has from each kind, and by what remains of it."""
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
        is_one_word = _COMMON.fullmatch(words.removeprefix("the ")) and kinds[0] is not Kind.TOTAL
        return Label(kinds[0], is_sure=True, may_be_a_name=bool(is_one_word))
    # One everyday word says little: Freie Wähler is a party, and Blanco a surname.
    is_common = kinds[0] is Kind.ELECTORATE or _COMMON.search(words)
    is_weak = len(kinds) == 1 and is_common and not _VOTES.search(words)
    may_be_a_name = bool(is_weak) or sounds_like_a_party(text)
    is_sure = kinds[0] is Kind.NO_VOTE and bool(_VOTES.search(words)) and not may_be_a_name
    return Label(kinds[0], is_sure, may_be_a_name)


def is_surely(text: str, kind: Kind) -> bool:
    return label_of(text)[:2] == (kind, True)


def is_a_party(word: str, votes: Mapping[str, Votes], are_candidates: bool = False) -> bool | None:
    """Say whether a label like `Blanco` or `Majority` names a party, by its position and votes.

    Return None if the evidence points both ways.
    """
    names, own = list(votes), votes[word]
    kinds = {name: label_of(name).kind if name else Kind.TOTAL for name in names if name != word}
    parties = sorted((votes[name] for name in kinds if not kinds[name]), reverse=True)
    total, at = sum(parties), names.index(word)
    if any(votes[name] == total for name in kinds if kinds[name] is Kind.TOTAL):
        return False
    is_followed = not all(map(kinds.get, names[at + 1 :]))
    if not label_of(word).may_be_a_name:
        is_large = own > total // 9 and (own < total or label_of(word).kind is Kind.NO_VOTE)
        is_odd = is_followed and is_large and " " not in word
        return None if is_odd and not any(kinds.values()) else False
    if label_of(word).kind is Kind.ELECTORATE:
        is_margin = len(parties) > 1 and own in (parties[0] - parties[1], total // 2 + 1)
        # A round number may equal the winner's margin by chance.
        is_proved = any(kinds.values()) or own % 10 or not own
        return (is_followed or None) if is_margin and not is_proved else not is_margin
    # The English word is the usual label, while other languages mostly use a plural.
    evidence = is_followed + (9 * own >= total) + (plain(word) != "blank") * (1 + are_candidates)
    evidence -= 2 * (Kind.NO_VOTE in map(kinds.get, names[max(at - 1, 0) : at + 2]))
    return None if evidence == 1 else evidence > 1


def sounds_like_a_party(text: str) -> bool:
    return bool(PARTIES.search(plain(text)) or _OF_A_PARTY.search(plain(text)))
