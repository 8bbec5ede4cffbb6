"""What a header says about whether its column names individuals, in the languages that the reader knows."""

import re
from enum import IntEnum

from circruns.reading.notations.vocabulary import (
    MEANINGS,
    WORD,
    in_lower_case,
    meaning_of,
    word_set,
    words_of,
)


class Subject(IntEnum):
    """What a column's entries name, from the least to the most likely to be the unit of a study."""

    PROPERTY = 0  # a measurement or a category
    SEQUENCE = 1  # numbers the rows, trials or photos
    UNKNOWN = 2
    PLACE = 3
    ID = 4
    STATION = 5
    ORGANISM = 6


STEM = ":stem"  # after a header, it asks for the names without their running numbers
TRIAL_WORDS = word_set(
    "trial trials replicate rep run repeat release versuch durchgang wiederholung lauf essai répétition "
    "ensayo prueba repetición réplica ensaio tentativa prova ripetizione proef herhaling"
)
ORGANISMS = (
    "animal subject participant patient specimen bird pigeon chick beetle bee ant moth butterfly fly insect "
    "spider snail crab fish turtle lizard snake frog toad newt bat mouse rat dog cat cow sheep deer nest "
    "clutch brood litter mother hive burrow den plant tree cell embryo larva"
)
STATIONS = "station camera deployment trap logger recorder"
PLACES = "site location locality plot transect quadrat colony territory cage tank pond"
NOUNS = word_set(f"{ORGANISMS} {STATIONS} {PLACES}")  # fit for an English sentence
WORDS = {
    Subject.SEQUENCE: TRIAL_WORDS
    | word_set(
        "row index record obs observation unnamed session visit round event sequence seq image photo file "
        "filename frame fix order bout zeile bild foto ligne fila registro linha riga rij"
    ),
    Subject.ORGANISM: word_set(
        f"{ORGANISMS} individual indiv ind ring band tag collar transmitter "
        "individuum tier vogel taube käfer biene fisch maus gelege brut pflanze baum sender "
        "individu sujet oiseau bague poisson souris nid nichée ponte plante arbre collier "
        "individuo sujeto ejemplar ave pájaro anillo anilla pez ratón nido nidada planta árbol "
        "indivíduo sujeito pássaro anilha peixe ninho árvore "
        "animale soggetto esemplare uccello anello pesce pianta albero dier proefdier kever vis boom"
    ),
    Subject.STATION: word_set(
        f"{STATIONS} cam cameratrap kamera falle fotofalle caméra piège "
        "estación estacion cámara camara trampa estação câmera câmara armadilha stazione fototrappola "
        "trappola cameraval"
    ),
    Subject.PLACE: word_set(
        f"{PLACES} placename "
        "standort fläche käfig kolonie lieu parcelle placette colonie sitio localidad parcela colonia sítio "
        "colônia sito località locatie proefvlak"
    ),
}
ID_WORDS = word_set(
    "id ids identifier identity no nr num number code name nummer kennung numéro numero número nom nombre "
    "nome naam código codice identifiant identificador"
)
OTHER_CATEGORIES = word_set(
    "project study survey common sp spp sps "
    "observer experimenter beobachter observateur observador osservatore waarnemer"
)
CATEGORIES = (
    (MEANINGS["group"] | MEANINGS["category"] | OTHER_CATEGORIES) - WORDS[Subject.PLACE] - {"label", "sample"}
)
PLAIN_ID_WORDS = word_set("id identifier kennung")  # unlike "number" or "name", these need no context
LINKING_WORDS = word_set("of de du del der")
COMPOUND = re.compile(r"(?P<noun>.+?)(?P<ending>id|no|nr|nummer|name|code)")


def subject_of(header: str) -> Subject:
    """Return what the entries of a column name, as far as its header tells."""
    if header.endswith(STEM):  # the start of a photo's name names no photo
        return Subject.UNKNOWN
    words = {part for word in words_of(header) for part in _split_compound(word)}
    meaning = meaning_of(header)
    if words & CATEGORIES or meaning not in ("", "id", "category", "group", "count"):
        return Subject.PROPERTY
    has_id = bool(words & ID_WORDS) or "#" in header
    for subject, nouns in WORDS.items():
        # "Nest" and "nest box id" name nests, and "nest fate" does not.
        if words & nouns and (has_id or words <= nouns | LINKING_WORDS):
            return subject
    if not has_id and meaning == "count":
        return Subject.PROPERTY
    if re.fullmatch(r"Column \d+", header):  # it had no header
        return Subject.SEQUENCE
    if words & PLAIN_ID_WORDS or (has_id and words <= ID_WORDS):
        return Subject.ID
    return Subject.UNKNOWN


def noun_of(header: str) -> str:
    """Return the header's last known noun, or "" if it has none: "site and plant" names plants."""
    for word in reversed(WORD.findall(in_lower_case(header))):
        for part in _split_compound(word):
            if part in NOUNS:
                return part
    return ""


def _split_compound(word: str) -> tuple[str, ...]:
    """Split words such as "birdid" and "tiernummer" in two. Any other stays whole."""
    compound = COMPOUND.fullmatch(word)
    if compound and any(compound["noun"] in nouns for nouns in WORDS.values()):
        return compound["noun"], compound["ending"]
    return (word,)
