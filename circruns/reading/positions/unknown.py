"""Labels that say a record's group is not known."""

from circruns.reading.notations.vocabulary import word_set, words_of
from circruns.reading.texts import fold

UNKNOWN_WORDS = word_set(
    "unknown unk unkn unid unidentified unidentifiable undetermined undet indet indeterminate unsure unclear "
    "unsexed unclassified unbekannt unbestimmt inconnu indéterminé desconocido indeterminado desconhecido "
    "sconosciuto indeterminato onbekend"
)
UNKNOWN_LABELS = word_set("? ?? - -- . nd n.d other others blank empty nothing missing 999 -999 -99 9999") | {
    "no cv result",
    "no data",
    "not recorded",
}


def is_unknown(label: str, labels: list[str]) -> bool:
    """U is unknown only beside the sexes."""
    is_unsexed = fold(label) == "u" and "m" in map(fold, labels)
    return bool(words_of(label) & UNKNOWN_WORDS) or fold(label) in UNKNOWN_LABELS or is_unsexed
