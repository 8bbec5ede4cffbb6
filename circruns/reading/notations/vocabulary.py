"""What the words of a header, or a column's labels, say about it, in the usual languages of field sheets."""

import re
from typing import Literal

from circruns.caches import forgettable_cache

# "other" is a measurement that is not circular, and "" a header with no known word.
Meaning = Literal[
    "radians", "mils", "gon", "degrees", "angle", "sector",
    "doy", "weekday", "week", "stamp", "hour", "minute", "second", "time", "since midnight",
    "date", "month", "day", "year", "value", "count", "share", "group", "category", "id", "other", "",
]  # fmt: skip


def word_set(text: str) -> frozenset[str]:
    return frozenset(text.split())


# The first meaning that matches wins, so explicit units stand before the words for what was measured.
MEANINGS: dict[Meaning, frozenset[str]] = {
    "radians": word_set("rad rads radian radians radianes bogenmaß"),
    "share": word_set("% percent percentage pct prop proportion prozent"),
    "other": word_set(
        "lat latitude lon long longitude lng easting northing temp temperature mass weight length width "
        "height depth speed velocity distance dist duration latency altitude elevation dip plunge rake "
        "slope error sd se accuracy size kg mm cm km mhz period amplitude interval sunrise sunset "
        "gewicht länge"
    ),
    "mils": word_set("mil mils"),
    "gon": word_set("gon gons gradians"),
    "degrees": word_set("° deg degs degree degrees grad grados graus gradi degrés"),
    "angle": word_set(
        "bearing bearings heading headings direction directions dir azimuth azimuths azimut az angle "
        "angles orientation orientations aspect strike trend course compass theta phase vanishing "
        "exposure wd wdir cog richtung winkel kurs peilung exposition rumbo dirección direccion ángulo "
        "angulo orientación direção direzione angolo richting hoek cap"
    ),
    "sector": word_set("sector sektor"),
    "doy": word_set("doy julian yday jday ordinal dayofyear"),
    "weekday": word_set("weekday dow wday dayofweek wochentag"),
    "week": word_set("week wk woche semaine semana"),
    "stamp": word_set("timestamp datetime"),
    "hour": word_set("hour hours hr hrs h hh zt stunde heure hora ora uur"),
    "minute": word_set("minute minutes min mins minuten minuto minutos"),
    "second": word_set("second seconds sec secs ss sekunde"),
    "time": word_set("time times clock tod hhmm zeit uhrzeit tijd horario"),
    "date": word_set("date dates datum fecha"),
    "month": word_set("month months mon monat mois mes mês mese maand"),
    "day": word_set("day days dd jour día dia"),
    "year": word_set("year yr jahr année año ano"),
    "count": word_set(
        "count counts n freq frequency frequencies number num total abundance individuals tally anzahl "
        "häufigkeit nombre effectif fréquence frecuencia cantidad"
    ),
    "group": word_set(
        "group groups grp treatment treat trt condition sample gruppe behandlung groupe traitement grupo "
        "tratamiento gruppo groep label section"
    ),
    "category": word_set(
        "species scientific sex site type class category population pop habitat genotype strain taxon season "
        "age location colony plot area sheet art geschlecht standort espèce especie sexo sexe"
    ),
    "value": word_set("value values measurement wert valeur valor"),
    "id": word_set(
        "id no nr index row record ring band tag trial replicate rep obs observation unnamed "
        "individual animal subject specimen bird nest"
    ),
}
CIRCULAR: tuple[Meaning, ...] = (
    *("radians", "degrees", "mils", "gon", "angle", "sector"),
    *("doy", "weekday", "week", "stamp", "hour", "time", "since midnight", "date", "month", "day"),
)
SUMMARY_ROWS = word_set("mean average avg median total totals sum sd stdev std summe mittelwert moyenne")
# "No. of birds", "No. birds", "No. flowering" and "No. in flower" count; "No. ring" names.
NUMBER_OF = r"\bn[or](?:\.?[ _.]?(?:of\b|(?=[a-z]+s$))|[ _.]+(?=(?:[a-z]{2,}(?:ing|ed)|seen|in)(?![a-z])))"
# Phrases that are put into one word of MEANINGS, in this order.
PHRASES = (
    (r"day.of.(?:the.)?(year|week)", r"dayof\1"),
    (r"hh?:mm(?::ss)?", "hhmm"),
    (r"date.?time|time.stamp", "datetime"),
    (r"dd.mm(?:.y+)?|mm.dd(?:.y+)?|y+.mm.dd", "date"),
    (r"^n\.?° ?(?=[^\W\d]|$)", "no "),  # the French n°
    (NUMBER_OF, "count "),
    (r"# ?of\b", "count"),
)
ANGLE_STEMS = ("richtung", "winkel", "bearing", "heading", "direction", "azimut")  # also inside a word
WORD = re.compile(r"[^\W\d_]+")
WORD_OR_SYMBOL = re.compile(rf"%|°(?! ?[cf]\b)|{WORD.pattern}")  # but not the ° of °C
LONGEST_HEADER = 100  # characters; the rest is not looked at


def in_lower_case(header: str) -> str:
    """Return the header in lower case, with its words kept apart: "startTime" becomes "start time"."""
    return re.sub(r"(?<=[a-z])(?=[A-Z])", " ", header).lower()


@forgettable_cache(4096)
def words_of(header: str) -> frozenset[str]:
    """Return the header's words in lower case, without digits and signs."""
    return frozenset(WORD.findall(in_lower_case(header[:LONGEST_HEADER])))


@forgettable_cache(4096)
def meaning_of(header: str) -> Meaning:
    """Return the first of the MEANINGS that has a word of the header, or "" if none does."""
    text = in_lower_case(header[:LONGEST_HEADER]).replace("º", "°")
    for phrase, word in PHRASES:
        text = re.sub(phrase, word, text)
    if re.search(r"(min|sec).*(since|after|from|past).midnight", text):
        return "since midnight"
    words = set(WORD_OR_SYMBOL.findall(text))
    if words == {"mm"}:  # beside another word it is millimetres
        return "minute"
    if any(stem in text for stem in ANGLE_STEMS):
        words.add("angle")
        words -= {"dip", "slope", "sunrise", "sunset"}  # as in "dip direction"
    if words & (MEANINGS["id"] | MEANINGS["group"] | MEANINGS["category"]):
        words -= {"number", "num"}  # as in "ring number"
    return next((meaning for meaning, known in MEANINGS.items() if words & known), "")


ANSWERS = word_set("yes no y n true false t f ja nein oui non si sí sim não nee present absent maybe")
CLASSES = word_set(
    "animal mammal mammalia bird aves reptile reptilia amphibian amphibia insect insecta invertebrate fish "
    "carnivore carnivora herbivore omnivore rodent rodentia ungulate predator prey wild domestic"
)
ANIMALS = word_set(
    "fox deer badger hare rabbit squirrel marten otter stoat weasel mouse vole shrew rat hedgehog boar pig "
    "cat dog wolf coyote jackal bear lynx bobcat puma cougar leopard jaguar ocelot lion tiger hyena hyaena "
    "raccoon skunk opossum possum mongoose genet civet porcupine armadillo agouti paca peccary tapir coati "
    "elk moose cattle cow sheep goat horse zebra elephant buffalo impala duiker antelope baboon macaque "
    "monkey kangaroo wallaby wombat turkey pheasant pigeon crow robin blackbird thrush wren tit sp spp"
)
NO_ANIMAL = word_set(
    "human humans person people researcher staff hiker hunter vehicle car bicycle setup misfire trigger "
    "none blank empty homo mensch humain humano"
)
KIND_HEADERS = word_set(
    "genotype genotypes strain mutant species scientific taxon sp spp sps sex gender "
    "genotyp art geschlecht génotype espèce sexe genotipo especie espécie specie sexo sesso soort geslacht"
)
SEXES = word_set("m f male female males females ♂ ♀")
GENOTYPE = re.compile(r"(?i)wild.?type|mutant|knock.?out|^(?:wt|ko)$|[-+]/[-+]")
# Vulpes vulpes, Sus_scrofa: a capitalised word, and one with a Latin ending.
BINOMIAL = re.compile(r"[A-Z][a-z]{2,}[ _.][a-z]+(?:a|us|um|is|es|i|ae|ens|or|er|o|x|ans)")
MOSTLY = 0.5
MOSTLY_LATIN = 0.7  # more than MOSTLY, since "Open water" looks Latin too


def are_answers(cells: list[str]) -> bool:
    """Tell whether every cell is a yes, a no or the like."""
    return bool(cells) and all(cell.lower() in ANSWERS for cell in cells)


def are_classes(cells: list[str]) -> bool:
    """Tell whether the labels are mostly broad classes, such as "mammal", "bird" and "vehicle"."""
    return _share_of_labels(cells, CLASSES | NO_ANIMAL) > MOSTLY


def are_species(cells: list[str]) -> bool:
    """Tell whether the labels are mostly the English or Latin names of several species."""
    labels = set(cells)
    if len(labels) < 2:
        return False
    latin = [label for label in labels if BINOMIAL.fullmatch(label)]
    return _share_of_labels(cells, ANIMALS) >= MOSTLY or len(latin) > max(2, MOSTLY_LATIN * len(labels))


def are_fixed_traits(header: str, labels: list[str]) -> bool:
    """Tell whether the labels are genotypes, species or sexes, of which an animal has only one."""
    words = words_of(header)
    # A "predator species" is not the animal's own.
    is_named = bool(words & KIND_HEADERS) and words <= KIND_HEADERS | {"name", "code", "id", "common"}
    are_sexes = {label.lower() for label in labels} <= SEXES
    return is_named or are_sexes or any(GENOTYPE.search(label) for label in labels) or are_species(labels)


def _share_of_labels(cells: list[str], known: frozenset[str]) -> float:
    """Return the share of the different labels with a known word and no digit. "Fox 3" is an individual."""
    labels = set(cells)
    hits = [label for label in labels if words_of(label) & known and not re.search(r"\d", label)]
    return len(hits) / max(len(labels), 1)
