/* The conventions of each territory: money, numbers, dates and answers. */
#include "definitions.h"

#include <string.h>

// clang-format off
#define ENGLISH_NAMES \
    "Sunday|Monday|Tuesday|Wednesday|Thursday|Friday|Saturday|Sun|Mon|Tue|Wed|Thu|Fri|Sat|" \
    "January|February|March|April|May|June|July|August|September|October|November|December|" \
    "Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec|"
#define ENGLISH_ANSWERS "^[yY]|^[nN]|yes|no|\n"
#define CLOCK_24_HOUR "%H:%M:%S|%I:%M:%S %p|AM|PM|\n"
#define YEAR_FIRST "%Y/%m/%d %H:%M:%S|%Y/%m/%d|" CLOCK_24_HOUR
#define TWELVE(m) \
    "1" m "|2" m "|3" m "|4" m "|5" m "|6" m "|7" m "|8" m "|9" m "|10" m "|11" m "|12" m "|"
#define NUMBERED_MONTHS(m) TWELVE(m) TWELVE(m)
#define CHINESE(currency, symbol) \
    currency " |" symbol "|.|,|\3|-|2101|-" symbol "|\n" \
    ".|,|\3|\n" \
    "星期日|星期一|星期二|星期三|星期四|星期五|星期六|日|一|二|三|四|五|六|" \
    NUMBERED_MONTHS("月") YEAR_FIRST ENGLISH_ANSWERS "\0"

static const char definitions[] =
    "C\0"
    "|||||||-|\n"
    ".|||\n"
    ENGLISH_NAMES "%a %b %e %H:%M:%S %Y|%m/%d/%y|" CLOCK_24_HOUR
    ENGLISH_ANSWERS "\0"

    "en_US\0"
    "USD |$|.|,|\3|-|2101|-$|\n"
    ".|,|\3|\n"
    ENGLISH_NAMES "%a, %b %e, %Y %I:%M:%S %p|%m/%d/%Y|%I:%M:%S %p|%I:%M:%S %p|AM|PM|\n"
    ENGLISH_ANSWERS "\0"

    "en_GB\0"
    "GBP |£|.|,|\3|-|2101|-£|\n"
    ".|,|\3|\n"
    ENGLISH_NAMES "%a %d %b %Y %H:%M:%S|%d/%m/%y|" CLOCK_24_HOUR
    ENGLISH_ANSWERS "\0"

    "de_DE\0"
    "EUR |€|,|.|\3|-|2011|+€|\n"
    ",|.|\3|\n"
    "Sonntag|Montag|Dienstag|Mittwoch|Donnerstag|Freitag|Samstag|So|Mo|Di|Mi|Do|Fr|Sa|"
    "Januar|Februar|März|April|Mai|Juni|Juli|August|September|Oktober|November|Dezember|"
    "Jan|Feb|Mär|Apr|Mai|Jun|Jul|Aug|Sep|Okt|Nov|Dez|"
    "%a %d %b %Y %H:%M:%S|%d.%m.%Y|" CLOCK_24_HOUR
    "^[jJyY]|^[nN]|ja|nein|\n\0"

    "fr_FR\0"
    "EUR |€|,| |\3|-|2011|+€|\n"
    ",| |\3|\n"
    "dimanche|lundi|mardi|mercredi|jeudi|vendredi|samedi|dim.|lun.|mar.|mer.|jeu.|ven.|sam.|"
    "janvier|février|mars|avril|mai|juin|juillet|août|septembre|octobre|novembre|décembre|"
    "janv.|févr.|mars|avr.|mai|juin|juil.|août|sept.|oct.|nov.|déc.|"
    "%a %d %b %Y %H:%M:%S|%d/%m/%Y|" CLOCK_24_HOUR
    "^[oOyY]|^[nN]|oui|non|\n\0"

    "es_ES\0"
    "EUR |€|,|.|\3|-|2011|+€|\n"
    ",|.|\3|\n"
    "domingo|lunes|martes|miércoles|jueves|viernes|sábado|dom|lun|mar|mié|jue|vie|sáb|"
    "enero|febrero|marzo|abril|mayo|junio|julio|agosto|septiembre|octubre|noviembre|diciembre|"
    "ene|feb|mar|abr|may|jun|jul|ago|sep|oct|nov|dic|"
    "%a %d %b %Y %H:%M:%S|%d/%m/%y|" CLOCK_24_HOUR
    "^[sSyY]|^[nN]|sí|no|\n\0"

    "it_IT\0"
    "EUR |€|,|.|\3|-|2111|-€|\n"
    ",|.|\3|\n"
    "domenica|lunedì|martedì|mercoledì|giovedì|venerdì|sabato|dom|lun|mar|mer|gio|ven|sab|"
    "gennaio|febbraio|marzo|aprile|maggio|giugno|luglio|agosto|settembre|ottobre|novembre|"
    "dicembre|gen|feb|mar|apr|mag|giu|lug|ago|set|ott|nov|dic|"
    "%a %d %b %Y %H:%M:%S|%d/%m/%Y|" CLOCK_24_HOUR
    "^[sSyY]|^[nN]|sì|no|\n\0"

    "nl_NL\0"
    "EUR |€|,|.|\3|-|2114|-€|\n"
    ",|.|\3|\n"
    "zondag|maandag|dinsdag|woensdag|donderdag|vrijdag|zaterdag|zo|ma|di|wo|do|vr|za|"
    "januari|februari|maart|april|mei|juni|juli|augustus|september|oktober|november|december|"
    "jan|feb|mrt|apr|mei|jun|jul|aug|sep|okt|nov|dec|"
    "%a %d %b %Y %H:%M:%S|%d-%m-%y|" CLOCK_24_HOUR
    "^[jJyY]|^[nN]|ja|nee|\n\0"

    "cs_CZ\0"
    "CZK |Kč|,| |\3|-|2011|+Kč|\n"
    ",| |\3|\n"
    "neděle|pondělí|úterý|středa|čtvrtek|pátek|sobota|ne|po|út|st|čt|pá|so|"
    "leden|únor|březen|duben|květen|červen|červenec|srpen|září|říjen|listopad|prosinec|"
    "led|úno|bře|dub|kvě|čvn|čvc|srp|zář|říj|lis|pro|"
    "%a %d %b %Y %H:%M:%S|%d.%m.%Y|" CLOCK_24_HOUR
    "^[aAyY]|^[nN]|ano|ne|\n\0"

    "el_GR\0"
    "EUR |€|,|.|\3|-|2011|+€|\n"
    ",|.|\3|\n"
    "Κυριακή|Δευτέρα|Τρίτη|Τετάρτη|Πέμπτη|Παρασκευή|Σάββατο|Κυρ|Δευ|Τρι|Τετ|Πεμ|Παρ|Σαβ|"
    "Ιανουάριος|Φεβρουάριος|Μάρτιος|Απρίλιος|Μάιος|Ιούνιος|Ιούλιος|Αύγουστος|Σεπτέμβριος|"
    "Οκτώβριος|Νοέμβριος|Δεκέμβριος|Ιαν|Φεβ|Μαρ|Απρ|Μαΐ|Ιουν|Ιουλ|Αυγ|Σεπ|Οκτ|Νοε|Δεκ|"
    "%a %d %b %Y %H:%M:%S|%d/%m/%Y|" CLOCK_24_HOUR
    "^[νΝyY]|^[οΟόΌnN]|ναι|όχι|\n\0"

    "ru_RU\0"
    "RUB |руб.|,| |\3|-|2011|+руб.|\n"
    ",| |\3|\n"
    "воскресенье|понедельник|вторник|среда|четверг|пятница|суббота|Вс|Пн|Вт|Ср|Чт|Пт|Сб|"
    "январь|февраль|март|апрель|май|июнь|июль|август|сентябрь|октябрь|ноябрь|декабрь|"
    "янв|фев|мар|апр|май|июн|июл|авг|сен|окт|ноя|дек|"
    "%a %d %b %Y %H:%M:%S|%d.%m.%Y|" CLOCK_24_HOUR
    "^[дДyY]|^[нНnN]|да|нет|\n\0"

    "tr_TR\0"
    "TRY |TL|,|.|\3|-|2011|+TL|\n"
    ",|.|\3|\n"
    "Pazar|Pazartesi|Salı|Çarşamba|Perşembe|Cuma|Cumartesi|Paz|Pzt|Sal|Çar|Per|Cum|Cmt|"
    "Ocak|Şubat|Mart|Nisan|Mayıs|Haziran|Temmuz|Ağustos|Eylül|Ekim|Kasım|Aralık|"
    "Oca|Şub|Mar|Nis|May|Haz|Tem|Ağu|Eyl|Eki|Kas|Ara|"
    "%a %d %b %Y %H:%M:%S|%d.%m.%Y|" CLOCK_24_HOUR
    "^[eEyY]|^[hHnN]|evet|hayır|\n\0"

    "ja_JP\0"
    "JPY |¥|.|,|\3|-|0101|-¥|\n"
    ".|,|\3|\n"
    "日曜日|月曜日|火曜日|水曜日|木曜日|金曜日|土曜日|日|月|火|水|木|金|土|"
    NUMBERED_MONTHS("月") YEAR_FIRST ENGLISH_ANSWERS "\0"

    "ko_KR\0"
    "KRW |₩|.|,|\3|-|0101|-₩|\n"
    ".|,|\3|\n"
    "일요일|월요일|화요일|수요일|목요일|금요일|토요일|일|월|화|수|목|금|토|"
    NUMBERED_MONTHS("월") YEAR_FIRST ENGLISH_ANSWERS "\0"

    "zh_CN\0" CHINESE("CNY", "¥")
    "zh_HK\0" CHINESE("HKD", "HK$")
    "zh_TW\0" CHINESE("TWD", "NT$");
// clang-format on

const char *__locale_definition(const char *territory, size_t length)
{
    for (const char *name = definitions; *name;) {
        const char *text = name + strlen(name) + 1;
        if (strlen(name) == length && !memcmp(name, territory, length))
            return text;
        name = text + strlen(text) + 1;
    }
    return NULL;
}
