"""Word lists and patterns that suggest from a column's heading what the column holds."""

import re
import unicodedata
from functools import lru_cache

from axiomatics.ballots.formats.names import clean_name


def key(heading: str) -> str:
    """Return the heading in lower case, with single spaces for its punctuation."""
    return " ".join(re.findall(r"[^\W_]+", clean_name(heading).casefold()))


@lru_cache(maxsize=4096)
def plain(text: str) -> str:
    """Return the heading's `key` without accents, and with `BatchNo` split into two words."""
    letters = unicodedata.normalize("NFKD", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text))
    return key("".join(each for each in letters if not unicodedata.combining(each)))


def vocabulary(words: str) -> re.Pattern[str]:
    """Compile a pattern that finds these words in `plain` text. `*` is any letters, `_` a space."""
    longest_first = sorted(words.split(), key=len, reverse=True)
    choices = [r"\w*".join(map(plain, word.split("*"))) for word in longest_first]
    # Chinese, Japanese and Korean put no spaces between these words.
    joined = [word for word in choices if unicodedata.east_asian_width(word[0]) == "W"]
    spaced = "|".join(word for word in choices if word not in joined)
    return re.compile("|".join([rf"\b(?:{spaced})\b", *joined]))


ORDINALS = [
    "first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth", "tenth"
]  # fmt: skip
RANK_WORD = (
    r"(?:rank(?:ing)?|choice|pref(?:erence)?|place|position|rang|choix|wahl|platz|praferenz|"
    r"opcion|preferencia|scelta|keuze|escolha|lugar|puesto|posto|miejsce|wybor|место|выбор)"
)
_NUMBER = rf"(?P<number>\d{{1,4}}|{'|'.join(ORDINALS)})(?: ?(?:st|nd|rd|th|e|er|re|eme|a|o))?"
_RANK_HEADINGS = [
    re.compile(rf"(?:^| ){RANK_WORD} ?{_NUMBER}(?: |$)"),
    re.compile(rf"(?:^| ){_NUMBER} ?{RANK_WORD}(?: |$)"),
]
_FOREIGN_ORDINALS = [
    vocabulary("erste premier première primera prima eerste"),
    vocabulary("zweite deuxième segunda seconda tweede"),
    vocabulary("dritte troisième tercera terza derde"),
    vocabulary("vierte quatrième cuarta quarta vierde"),
    vocabulary("fünfte cinquième quinta vijfde"),
]
_BARE_RANK = re.compile(_NUMBER)

WEIGHTS = vocabulary(
    "weight* wt wgt wght pweight poids ponderation *gewicht* peso ponderacion ponderador waga vikt "
    "вес"
)
VOTES = (
    "votes voters ballots papers voix bulletins suffrages *stimmen* stimmzettel votos papeletas "
    "vots voturi "
    "voti schede stemmen röster stemmer äänet ääniä äänimäärä głosy głosów hlasy hlasů szavazat* "
    "glasovi glasova oy oylar suara голоса голосов голосів голоси ψήφοι 得票 票数 "
    "票數 票 득표 득표수 أصوات الأصوات קולות"
)
COUNTS = vocabulary(
    f"{VOTES} count counts cnt frequency freq multiplicity tally respondents occurrences anzahl "
    "häufigkeit effectif* cantidad frecuencia quantidade aantal antal liczba počet количество 人数"
)
LIKELY_COUNTS = frozenset({"n", "number", "num", "total", "nombre", "nb", "qty", "quantity"})
"""These headings mean counts only above numbers that are not ranks."""
SHARES = vocabulary(
    "percent* pct share proportion swing change prozent* *anteil pourcentage porcentaje procent*"
)
SEATS = vocabulary("seats mandat* sitze sièges escaños seggi zetels")
PARTIES = vocabulary(
    "party parties list candidate parti liste partei partido partito partij partia lista puolue "
    "strana párt kandidat candidat candidato candidatura партия партія κόμμα 政党 政黨 党派 정당"
)
DISTRICTS = vocabulary(
    "district* precinct ward constituency region county state province municipality division area "
    "town city station *kreis *bezirk gemeinde *land circonscription commune département distrito "
    "provincia municipio comune gemeente kommun* okręg округ 選挙区"
)
CONTESTS = vocabulary("year contest race office round election jahr année año")
SCORES = vocabulary("score* rating* points punkte note puntos stars")
RANKINGS = frozenset({"ranking", "rankings", "preferences", "preference order"})
LIKELY_RANKINGS = frozenset({"ballot", "vote", "choice", "order", "preference"})
"""These headings mean rankings unless the column holds numbers."""
_ABOUT_THE_VOTER = re.compile(
    r"(?:.* )?(?:id|no|nr|code|index|time|date|address|style|type)|.* (?:number|num)|"
    r"(?:voter|ballot|respondent|response|record|row|cvr|batch|paper|box|precinct)"
    r" ?(?:id|no|number)?|"
    r"ward|district|constituency|region|tabulator|machine|timestamp|age|name|"
    r"e ?mail|gender|year|status|progress|finished|duration.*|notes?|comments?|unnamed \d+"
)


@lru_cache(maxsize=4096)
def rank_named(heading: str) -> int | None:
    """Return 3 for `rank3`, `Choice 3`, `3rd choice` and their like."""
    words = plain(heading)
    for number, ordinal in enumerate(_FOREIGN_ORDINALS, 1):
        words = ordinal.sub(str(number), words)
    return _rank_in(next(filter(None, (each.search(words) for each in _RANK_HEADINGS)), None))


def bare_rank(heading: str) -> int | None:
    """Return 3 for `3`, `3rd` and `third`."""
    return _rank_in(_BARE_RANK.fullmatch(plain(heading)))


def is_ranking_heading(heading: str) -> bool:
    return key(heading) in RANKINGS | LIKELY_RANKINGS


def is_about_the_voter(heading: str) -> bool:
    return _ABOUT_THE_VOTER.fullmatch(plain(heading)) is not None


def is_known(heading: str) -> bool:
    """Say whether the text is a usual heading for rankings, a rank, counts or parties."""
    if is_ranking_heading(heading) or rank_named(heading) is not None:
        return True
    return is_a_count(heading) or PARTIES.fullmatch(plain(heading)) is not None


def is_a_count(heading: str) -> bool:
    word = re.sub(r"^(?:number of|num|total|vote|ballot) ", "", plain(heading))
    return bool(COUNTS.fullmatch(word) or WEIGHTS.fullmatch(word))


def _rank_in(match: re.Match[str] | None) -> int | None:
    if match is None:
        return None
    number = match["number"]
    return int(number) if number.isdecimal() else ORDINALS.index(number) + 1
