"""The parts that spellings are made of, and the spellings that all tables share."""


def joined(firsts: str, seconds: str) -> str:
    """Every word of `firsts` followed by every word of `seconds`."""
    return " ".join(a + b for a in firsts.split() for b in seconds.split())


def either_order(some: str, others: str) -> str:
    return f"{joined(some, others)} {joined(others, some)}"


def if_fitting(names: str) -> str:
    return joined(names, "?")


def with_unit(names: str) -> str:
    return joined(names, "+")


ID = "id identifier code ref reference key no nr num number nummer kennung codigo codice numero"
NAME = "name title label bezeichnung nom nombre naam nome"
MOST = "max maximum maximal maximale maximo maxima massimo massima maximaal limit"
WINDOW = (
    "window timewindow tw timeslot slot zeitfenster lieferfenster tijdvenster venster venstertijd "
    "creneau creneauhoraire fenetre fenetrehoraire plagehoraire ventana ventanahoraria franja "
    "franjahoraria janela janelahorario janelatempo finestra finestraoraria finestratemporale "
    "fascia fasciaoraria"
)
TIME = "time zeit uhrzeit heure horaire hora horario ora orario tijd"
FROM = "start from begin von ab beginn anfang debut desde inicio inicial dalle inizio van vanaf"
TO = "end to until till bis ende fin hasta ate fim final alle fine tot eind einde"
LENGTH_OF_TIME = (
    "time duration zeit dauer temps duree tiempo duracion tempo duracao durata tijd duur"
)
OPENS = (
    "open opens opening openfrom opentime openingtime opensat offnet geoffnetab geoffnetvon "
    "offnung ouverture ouvre apertura abre abertura openvanaf openvan geopendvanaf "
    + joined(TIME, "ouverture apertura abertura")
)
CLOSES = (
    "close closes closing opento openuntil opentill closetime closingtime closesat schliesst "
    "geoffnetbis fermeture cierre cierra fecho fechamento chiusura sluit sluitingstijd "
    "opentot geopendtot " + joined(TIME, "fermeture cierre fecho fechamento chiusura")
)
OPENING_HOURS = (
    "openinghours openingtimes businesshours hours time times open offnungszeiten oeffnungszeiten "
    "horaire horaires horairesouverture heuresouverture horario horarios horarioapertura "
    "horariofuncionamento orario orari orarioapertura openingstijden openingsuren"
)

LATITUDE = "latitude laty ylat breitengrad breite? latitud latitudine breedtegraad"
LONGITUDE = (
    "longitude lng long lonx xlon langengrad laengengrad longitud longitudine lengtegraad lange? "
    "laenge?"
)
X = "xcoord xcoordinate coordx xpos posx easting utmx xutm utmeasting rechtswert"
Y = "ycoord ycoordinate coordy ypos posy northing utmy yutm utmnorthing hochwert"
ADDRESS = (
    "address fulladdress addressline addr streetaddress street streetname road adresse anschrift "
    "lieferadresse strasse str strassehausnummer strassenr rue direccion domicilio calle endereco "
    "morada rua logradouro indirizzo via adres afleveradres straat straatnaam"
)
