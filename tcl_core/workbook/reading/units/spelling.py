"""The ways in which people write a unit, a currency, thousands and a tax note."""

import re
import unicodedata
from functools import lru_cache

_SPELLINGS = {
    "m": "meter meters metre metres mtr mtrs mts lm lfm mètre mètres metro metros metri 米 м",
    "mm": "millimeter millimeters millimetre millimetres millimètres milímetros millimetri "
    "milimetrach milimetre 毫米 мм",
    "cm": "centimeter centimeters centimetre centimetres centimètres centímetros centimetri "
    "centymetrach santimetre 厘米 см",
    "km": "",
    "ft": "foot feet ' ′ ’ fuss pied pieds pies pés piedi voet fot fod stopy stopach 英尺 "
    "フィート фут футы футах",
    "yd": "yds yards",
    "in": "inch inches zoll pouces pulgadas pollici 英寸",
    "t": "te mt tonne tonnes metricton metrictons metrictonne metrictonnes tonnen tonelada "
    "toneladas tonnellate tonn 吨 噸 トン 톤 т тонн",
    "ton": "tons",  # metric to some, 2,000 lb to others
    "uston": "ustons ust ushton shortton shorttons usshorttons shtn tonsus tonus tonsshort",
    "longton": "longtons ukton uktons imperialton imperialtons",
    "kg": "kgs kilo kilos kilogram kilograms kilogramm kilogrammes kilogramos chilogrammi "
    "kilogramach quilos kgf 千克 公斤 кг килограммах",
    "lb": "lbs pound pounds livres libras libbre 磅",
    "kip": "kips",
    "kn": "kilonewton kilonewtons",
    "dan": "decanewton decanewtons",
    "quintal": "quintals quintali quintaux quintales",
    "min": "mins minute minutes minuten minuto minutos minuti minuter minutter minut dk dakika "
    "分 分钟 мин",
    "s": "sec secs second seconds sekunden secondes segundos secondi seconden sekunder sekundach "
    "saniye 秒 с сек",
    "h": "hr hrs hour hours std stunde stunden heure heures hora horas uur uren timme timmar "
    "godz godzinę godziny godzinach saat 小时 時間 ч час hh:mm h:mm",
    "day": "d days workday workdays workingday workingdays wd tag tage arbeitstag arbeitstage "
    "jour jours día días dia dias giorno giorni dag dagen dagar dager dzień dni gün "
    "天 日 день дней сут",
    "calendarday": "calendardays kalendertag kalendertage",
    "week": "calendarweek calendarweeks weeks wk wks woche wochen semaine semaines semana semanas "
    "settimana settimane weken vecka veckan veckor uke uker uge uger viikko týden tydzień tygodnie "
    "tygodni tydz hafta 周 週 нед неделя неделю",
    "month": "calendarmonth calendarmonths months mo mth mths monat monate mois mes mês meses mese "
    "mesi maand maanden mnd månad månaden månader måned måneder kuukausi miesiąc miesiące "
    "miesięcy mies 月 мес месяц",
    "year": "years yr annum jahr",
    "shift": "shifts schicht 台班",
    "m2": "sqm qm squaremetre squaremetres squaremeter squaremeters 平方米 м2",
    "m3": "cum cbm cubicmetre cubicmetres cubicmeter cubicmeters kubikmeter kubikk kuub "
    "mètrescubes metroscúbicos metricubi metreküp 立方米 м3",
    "ft2": "sf sqft squarefeet squarefoot",
    "yd2": "sy sqyd squareyard squareyards",
    "ft3": "cf cuft cubicfeet cubicfoot",
    "yd3": "cy cuyd cuyds cubicyard cubicyards",
    "litre": "litres liter liters",
    "piece": "pieces pc pcs each ea no nos nr number item items stk stück pièces 个 件 шт",
    "pallet": "pallets",
    "bag": "bags",
    "rad": "radian radians",
    "deg": "degree degrees ° grad",
    "rev": "r u revs revolution revolutions tr giri omw obr 转 об",
    "rev/min": "rpm min-1 1/min",
    "ft/min": "fpm",
    "m/min": "mpm",
    "t/day": "tpd",
    "trip": "trips lift",
    "%": "percent",
}
_CANONICAL = {word: unit for unit, words in _SPELLINGS.items() for word in (unit, *words.split())}
PERIODS = ("s", "min", "h", "shift", "day", "week", "month", "year")
# Too short, or too like other words, to be a unit anywhere but after "per".
_AFTER_PER = {"mn": "min", "sek": "s", "sem": "week", "w": "week", "mån": "month", "ay": "month"}
_AFTER_PER |= dict.fromkeys(("ora", "tim", "time", "时"), "h")
_ADVERBS = {
    "h": r"hourly|p\.?h|stündlich\w*|horaires?|orari[ao]|godzinow[aeo]|saatlik",
    "day": r"daily|p\.?d",
    "week": r"weekly|p\.?w|wöchentlich\w*|hebdo(madaires?)?|semanal(es)?|settimanal[ei]|wekelijks"
    r"|veckovis|ukentlig|ugentlig|tygodniow[aeoy]|haftal[ıi]k",
    "month": r"monthly|p\.?c\.?m|monatlich\w*|mensuel(le)?s?|mensual(es)?|mensal|mensil[ei]"
    r"|maandelijks|månadsvis|månedlig|miesięczn(ie|[aey])|ayl[ıi]k",
}
_ADVERB = re.compile("|".join(rf"(?<![^\W\d])(?P<{p}>{words})\b" for p, words in _ADVERBS.items()))
_PER = re.compile(
    r"\b(per|pro|je|par|por|za|за)\b|\bpr\b\.?|\bp/|\ban?(?= (day|week|month|hour))|每"
    r"|\b(a|al|au|[aà] la|i|im|na|в)"
    r"(?= (sem|settim|mes|mois|hora|veck|månad|monat|tydz|mies|godz|нед|мес|час))"
    r"|\b(de l|à l|all)['’](?=heure|ora)"
)
_DATUM = r" (aod|asl|amsl|ü\.? ?nh?n|above .*)$"  # what a level is measured from
_TAX = r"(vat|tax(es)?|gst|hst|mwst|ust|tva|iva|btw|moms|ндс)"
TAX_NOTE = re.compile(
    r"(\+ ?|\b(ex|exc|excl|excluding|exclusive|inc|incl|including|inclusive|plus|net|before|after"
    r"|with|without|no|pre|zzgl|inkl|exkl|ohne|hors|sin|con|без)\b[. -]*(of )?)"
    rf"(\d+ ?% ?)?(sales )?{_TAX}\b\.?|\b{_TAX} (not )?(in|ex)cl\w*\.?"
    r"|\b(net|nett|netto|gross|brutto|ht|ttc)\b|不?含税|税[込抜別]",
    re.IGNORECASE,
)
_CODES = (
    "usd eur gbp chf jpy cny rmb inr aud cad nzd sgd hkd sek nok dkk isk pln czk huf ron bgn try "
    "rub uah aed sar qar kwd omr bhd egp zar ngn kes brl mxn ars clp cop pen krw twd thb myr idr "
    "php vnd pkr bdt lkr ils irr mad euro euros dollar dollars kr zł kč fr rs rm rp tl lei "
    "usdollars kronor kroner yuan 원 元 円 руб"
)
_CURRENCY_WORDS = frozenset(_CODES.split())
_MULTIPLES = {
    1e3: r"k|[x×*]?1['’]?000s?|['’]?000['’]?s?|thousands?|tsd|tausend|千|тыс"
    r"|milliers|migliaia|milhares|duizend(en)?|tusen(tal)?|tusinde?|t[iy]s|tysiącach|천",
    1e4: "万",
    1e5: "lakhs?",
    1e6: "mio|mn|mln|millions?|millionen|百万|млн",
    1e7: "crores?",
}
_OF_MONEY_ONLY = {1e3: "t|miles|mila|mil|bin", 1e6: "m"}  # TEUR, bin TL, €m


@lru_cache(maxsize=4096)
def canonical(text: str) -> str:
    """One spelling for a unit: "Metres per minute" becomes "m/min"."""
    text = unicodedata.normalize("NFKC", text).casefold().replace("−", "-")
    text = re.sub(r"^in\s", "", re.sub(r"[()\[\]]", " ", text).strip())
    text = _ADVERB.sub(lambda word: f"/{word.lastgroup}", _PER.sub("/", text))
    text = re.sub(r"[\s.,;^]", "", re.sub(_DATUM, "", text))
    amount, *each = (_CANONICAL.get(part, part) for part in text.split("/"))
    return _CANONICAL.get(text) or "/".join([amount, *(_AFTER_PER.get(x, x) for x in each)])


def without_tax_note(text: str) -> str:
    return re.sub(r"[(\[]\s*[)\]]", "", TAX_NOTE.sub(" ", text)).strip(" ,;")


def is_currency(text: str) -> bool:
    """Whether `text` is a currency's sign or code: $, US$, €, CHF. Thousands, as in k€, are not."""
    text = text.casefold().strip(" .")
    if text and unicodedata.category(text[-1]) == "Sc":
        return text[:-1] in ("", "us", "a", "au", "c", "ca", "nz", "hk", "s", "r", "nt", "mx")
    return text in _CURRENCY_WORDS


@lru_cache(maxsize=4096)
def taken_apart(text: str) -> tuple[float, str, str]:
    """The multiple, the amount and what it is for each of: "k€ a week" is 1000, "€", "week"."""
    amount, _, each = canonical(text).partition("/")
    if amount in _SPELLINGS or is_currency(amount):
        return 1, amount, each
    for words, of_money in ((_MULTIPLES, False), (_OF_MONEY_ONLY, True)):
        for multiple, word in words.items():
            for form in (
                rf"(?:{word})(?:of|d[ei'’])?(?P<rest>.*)",
                rf"(?P<rest>.+?)(?:in)?(?:{word})",
            ):
                if found := re.fullmatch(form, amount):
                    rest = _CANONICAL.get(found["rest"], found["rest"])
                    if is_currency(rest) or (not of_money and rest in ("", "t", "kg", "lb", "m3")):
                        return multiple, rest, each
    return 1, amount, each


def is_period(each: str) -> bool:
    """Also those that cannot be converted: a calendar day, or 4 weeks."""
    return each in PERIODS or bool(
        re.fullmatch(r"calendarday|fortnight|\d+-?(day|week|month)s?", each)
    )


def is_unit(text: str) -> bool:
    """Whether `text` is a unit and nothing else, though perhaps none that can be converted."""
    if len(text) > 60:
        return False
    multiple, amount, each = taken_apart(without_tax_note(text))
    known = all(part in _SPELLINGS or part == "unit" for part in each.split("/"))
    if each and not (known or is_period(each)):
        return is_currency(amount)
    if not amount:
        return bool(each) or multiple > 1
    return is_currency(amount) or (amount in _SPELLINGS and amount != "trip")
