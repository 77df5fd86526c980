/* Files as people save them give the same result as clean ones. */
#include "tests/support/process.h"

/* Filters that each do to a file what some editor or word processor does. */
static const char *const savings[] = {
    "sed '1s/^/\\xEF\\xBB\\xBF/'",
    "iconv -f UTF-8 -t UTF-16",
    "iconv -f UTF-8 -t UTF-16LE",
    "sed '1s/^/\\xEF\\xBB\\xBF/' | iconv -f UTF-8 -t UTF-16BE",
    "iconv -f UTF-8 -t WINDOWS-1252",
    "sed 's/$/\\r/'",
    "sed 's/$/\\r/' | iconv -f UTF-8 -t UTF-16",
    "tr '\\n' '\\r'",
    "head -c -1",
    "sed 's/$/ \\n/'",
    "sed 's/ /\\xC2\\xA0/g'",
    "sed -E 's/\"([^\"]*)\"/“\\1”/g'",
    "sed -E 's/\"([^\"]*)\"/“\\1”/g; s/ /\\xC2\\xA0/g' | iconv -f UTF-8 -t WINDOWS-1252",
};

static const char *reader;
static const char *clean_result;

static void assert_same_after(const char *filter) {
    const struct result got = shell(format("(%s) < clean > saved && %s", filter, reader));
    ck_assert_msg(got.status == 0 && strcmp(got.out, clean_result) == 0, "after %s:\n%.900s%.900s",
                  filter, got.out, got.err);
}

/* The command reads the file `saved`. It and the clean file also serve assert_same_after(). */
static void assert_same_however_saved(const char *clean, const char *command) {
    write_file("clean", clean);
    write_file("saved", clean);
    reader = command;
    clean_result = succeeds(command);
    for (size_t i = 0; i < COUNT_OF(savings); i++)
        assert_same_after(savings[i]);
}

TEST(a_script) {
    const char *script = "panel timer # at 20°\n[0x7C 0xEA 0xC8]\nwait 250µs\n"
                         "[0x7C 0x00 0xF5 0x85 0x97 0x67]\nexpect time \"HELO\"\n";
    const char *command = "segsim test saved > /dev/null && cat saved | segsim decode --bus -";
    assert_same_however_saved(script, command);
    assert_same_after("tr a-z A-Z");
    assert_same_after("sed -E 's/ 0x/, 0x/g; s/\\[(.*)]/[{\\1},]/'");
}

TEST(a_panel) {
    const char *panel =
        "{\"format\": 1, \"name\": \"p\", \"chip\": \"bu9796\", \"size\": [40, 20],\n"
        " \"elements\": [{\"id\": \"u\", \"text\": \"°C\", \"at\": [2, 2], \"height\": 9,\n"
        "   \"pin\": [0, 0], \"reads\": \"°C\"}],\n \"fields\": {\"unit\": [\"u\"]}}\n";
    const char *command = "segsim state on.bus --panel saved | grep '\"unit\": \"°C\"' && "
                          "segsim render on.bus --panel saved -o a.png && cksum a.png";
    write_file("on.bus", "[0x7C 0xEA 0xC8 0x00 0xFF]");
    assert_same_however_saved(panel, command);
    assert_same_after("sed 's/]/,]/g; s/}/,}/g'");
    assert_same_after("sed 's|^|/* \"a\" */|; s|$| // b, ]|'");
    assert_same_after("sed -E 's/\"[a-z]+\": [[1\"]/\\U&/g; s/UNIT/unit/; s/bu/BU/'");
}

TEST(artwork) {
    const char *svg =
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
        "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 40 20\">\n"
        "<!-- 20° -->\n<path id=\"é\" d=\"M1 1 h9 v9 z\" data-seg=\"4\" data-com=\"1\"/>\n"
        "<circle cx=\"20\" cy=\"9\" r=\"5\"><title>5.2</title></circle>\n</svg>\n";
    const char *command = "segsim panel import saved --chip bu9796 -o p.json &> log && cat p.json";
    assert_same_however_saved(svg, command);
    assert_contains(read_file("p.json"), "é");
    assert_same_after("sed 1d | tr a-gi-uwxy A-GI-UWXY");
}

static const char *raw_export(void) {
    struct text rows = {0};
    /* Each digit is SCL * 2 + SDA: a START, 0x7C, an acknowledge and a STOP. */
    const char *levels = "320"
                         "020131131131131131020020"
                         "020"
                         "023";
    text_add(&rows, "Time [s],SCL,SDA\n");
    for (int i = 0; levels[i]; i++)
        text_printf(&rows, "0.%05d,%d,%d\n", i, (levels[i] - '0') / 2, (levels[i] - '0') % 2);
    return keep(&rows);
}

static const char *const tables[] = {
    "Time [s],Packet ID,Address,Data,Read/Write,ACK/NAK\n0.0010,0,0x3E,0xEA,Write,ACK\n"
    "0.0011,0,0x3E,0xC8,Write,ACK\n0.0021,1,0x3E,0x00,Write,ACK\n",
    "Time [s], Analyzer Name, Decoded Protocol Result\n0.0010,I2C,Setup Write to [0x7C] + ACK\n"
    "0.0011,I2C,0xEA + ACK\n0.0012,I2C,0xC8 + ACK\n",
    "name,type,start_time,duration,\"ack\",\"address\",\"read\",\"data\"\n"
    "\"I2C\",\"start\",0.0010,0,,,,\n\"I2C\",\"address\",0.0011,0,true,0x3E,false,\n"
    "\"I2C\",\"data\",0.0012,0,true,,,0xEA\n\"I2C\",\"stop\",0.0013,0,,,,\n",
};

TEST(exports_of_a_logic_analyser) {
    const char *command = "segsim decode --bus saved | grep 0x7C";
    for (size_t i = 0; i <= COUNT_OF(tables); i++) {
        const char *table = i < COUNT_OF(tables) ? tables[i] : raw_export();
        assert_same_however_saved(table, command);
        assert_same_after("tr a-z A-Z");
        assert_same_after("sed '2y/abcdefghijklmnopqrstuvwxyz/ABCDEFGHIJKLMNOPQRSTUVWXYZ/'");
        assert_same_after("tr ,. ';,'");
        assert_same_after("tr , '\\t'");
        assert_same_after("echo 'Bench 3, Tuesday'; echo; cat");
        assert_same_after("sed '3{p;s|^|// |}'");
    }
}

TEST(a_row_whose_time_is_spoilt_is_not_taken_for_a_note) {
    const char *const times[] = {"", "NaN", "#VALUE!", "1e30"};
    for (size_t i = 0; i <= COUNT_OF(tables); i++) {
        write_file("a.csv", i < COUNT_OF(tables) ? tables[i] : raw_export());
        for (size_t j = 0; j < COUNT_OF(times); j++)
            assert_contains(
                refused(
                    format("sed -E '3s/0[.][0-9]+/%s/' a.csv | segsim decode --bus -", times[j])),
                format(":3:1: \"%s\" is not a time", times[j]));
    }
}

TEST(what_is_ambiguous_or_mistyped_is_refused_with_its_cause) {
    assert_contains(refused("echo '[0x7C 010]' | segsim state - --chip bu9796"), "octal");
    write_file("p.json", "{\"format\": \"1\"}");
    assert_contains(refused("segsim panel check p.json"), "without quotes");
}
