/* The locales of Eastern Europe and Asia: their code sets, case and names. */
#include <ctype.h>
#include <fnmatch.h>
#include <iconv.h>
#include <langinfo.h>
#include <locale.h>
#include <regex.h>
#include <wchar.h>
#include <wctype.h>

#include "text.h"

static const struct sample {
    const char *locale;
    int longest;
    const char *bytes;
    wchar_t wide;
    int width;
    const char *class;
} samples[] = {
    {"ja_JP.eucJP", 3, "\xa4\xa2", 0xa4a2, 2, "alpha"},
    {"ja_JP.EUC-JP", 3, "\x8e\xb1", 0x8eb1, 1, "alpha"},
    {"ja_JP", 3, "\x8f\xb0\xa1", 0x8fb0a1, 2, "alpha"},
    {"ja_JP.eucJP", 3, "\xa1\xa1", 0xa1a1, 2, "space"},
    {"ja_JP.SJIS", 2, "\x83\x41", 0x8341, 2, "alpha"},
    {"ja_JP.SJIS", 2, "\x81\x5b", 0x815b, 2, "punct"},
    {"ja_JP.Shift_JIS", 2, "\xb1", 0xb1, 1, "alpha"},
    {"ko_KR.eucKR", 2, "\xb0\xa1", 0xb0a1, 2, "alpha"},
    {"zh_CN.hp15CN", 2, "\xa1\xa3", 0xa1a3, 2, "punct"},
    {"zh_CN.gb18030", 4, "\x81\x30\x87\x37", 0x01308737, 2, "alpha"},
    {"zh_TW.big5", 2, "\xa5\x5c", 0xa55c, 2, "alpha"},
    {"zh_HK.hkbig5", 2, "\x88\x6d", 0x886d, 2, "alpha"},
};

static int matches(const char *pattern, const char *text)
{
    regex_t regex;
    CHECK_EQ(regcomp(&regex, pattern, 0), 0);
    int result = regexec(&regex, text, 0, NULL, 0);
    regfree(&regex);
    return result == 0;
}

static void check_sample(const struct sample *sample)
{
    size_t length = strlen(sample->bytes);
    char bytes[8] = "";
    mbstate_t state = {0};
    wchar_t wide;

    CHECK(setlocale(LC_ALL, sample->locale));
    CHECK_EQ(MB_CUR_MAX, sample->longest);
    for (size_t i = 0; i < length; i++)
        CHECK_EQ((int)mbrtowc(&wide, sample->bytes + i, 1, &state), i + 1 < length ? -2 : 1);
    CHECK_EQ(wide, sample->wide);
    CHECK_EQ(wctomb(bytes, wide), length);
    CHECK_STR(bytes, sample->bytes);
    CHECK_EQ(wcwidth(wide), sample->width);
    CHECK(iswctype(wide, wctype(sample->class)));
    CHECK(matches("^.$", bytes) && matches(bytes, bytes) && !matches("[ -~]", bytes));
    CHECK_EQ(fnmatch("?", bytes, 0), 0);
    CHECK_EQ(matches("\\<x", strcat(bytes, "x")), !iswalpha(wide));
}

/* Whatever decodes must encode to the same bytes. */
static void check_round_trips(void)
{
    for (int round = 0; round < 1000; round++) {
        char bytes[4] = {128 + below(128), below(256), below(256), '0' + below(12)}, again[4];
        wchar_t wide;
        int length = mbtowc(&wide, bytes, sizeof bytes);
        CHECK(length < 0 || (wctomb(again, wide) == length && !memcmp(bytes, again, length)));
    }
}

int main(void)
{
    for (size_t i = 0; i < COUNT(samples); i++) {
        check_sample(samples + i);
        check_round_trips();
    }
    setlocale(LC_ALL, "ja_JP.SJIS");
    CHECK_ERRNO(mblen("\x83:", 2), EILSEQ);
    CHECK_ERRNO(wctomb((char[4]){0}, 0x3042), EILSEQ);
    CHECK_EQ(btowc(0x83), WEOF);
    CHECK_STR(nl_langinfo(CODESET), "SJIS");
    CHECK_STR(nl_langinfo(MON_1), "January");
    CHECK_ERRNO(iconv_open("utf8", "SJIS"), EINVAL);

    setlocale(LC_ALL, "tr_TR.utf8");
    CHECK(towupper('i') == 0x130 && towlower('I') == 0x131 && toupper('i') == 'i');
    CHECK(towlower(0x130) == 'i' && towupper(0x131) == 'I');
    setlocale(LC_ALL, "tr_TR");
    CHECK(toupper('i') == 0xdd && tolower('I') == 0xfd && tolower(0xdd) == 'i');

    static const char *const last_months[][2] = {
        {"cs_CZ.utf8", "pro"},          {"el_GR.utf8", "Δεκ"},  {"ru_RU.utf8", "дек"},
        {"tr_TR.utf8", "Ara"},          {"ja_JP.utf8", "12月"}, {"ko_KR.utf8", "12월"},
        {"zh_CN.utf8", "12月"},         {"zh_HK.utf8", "12月"}, {"zh_TW.utf8", "12月"},
        {"ru_RU.koi8r", "\xc4\xc5\xcb"}};
    for (size_t i = 0; i < COUNT(last_months); i++) {
        CHECK(setlocale(LC_ALL, last_months[i][0]));
        CHECK_STR(nl_langinfo(ABMON_12), last_months[i][1]);
        CHECK_STR(nl_langinfo(PM_STR), "PM");
        CHECK(matches(nl_langinfo(YESEXPR), "y"));
    }
    CHECK_EQ(toupper('i'), 'I');
    return 0;
}
