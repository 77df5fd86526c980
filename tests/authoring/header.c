#include "tests/support/process.h"
#include "tests/support/story.h"

/* Compiles `body` against glass.h, and sends the RAM that it fills as the header's comment says. */
static const segsim *drive(const char *panel, const char *body) {
    succeeds(format("segsim panel header %s --name glass -o glass.h", panel));
    write_file("main.c",
               format("#include \"glass.h\"\n#include <stdio.h>\nint main(void) {\n"
                      "uint8_t ram[GLASS_RAM_BYTES] = {0};\n%s\n"
                      "for (unsigned i = 0; i < sizeof ram; i++) printf(\"%%d \", ram[i]);}",
                      body));
    const segsim *sim = with_panel(panel);
    tell(succeeds("cc -std=c99 -Wall -Wextra -Wconversion -pedantic -Werror main.c && "
                  "sed -n \"s/RAM[.][.][.]/$(./a.out)/; s/ [*][/]$//; s/^ [*]     //p\" glass.h"));
    assert_codes("");
    return sim;
}

TEST(the_header_drives_every_chip) {
    static const char *const chips[] = {"bu9796afs", "bu9796amuv", "bu9792",
                                        "bu97950",   "bu9798",     "bu9728"};
    for (size_t i = 0; i < COUNT_OF(chips); i++) {
        succeeds(format("segsim panel import $SRC/examples/tutorial/glass.svg --chip %s -o a.json",
                        chips[i]));
        drive("a.json",
              "glass_put(ram, &glass_digit_d1, '8'); GLASS_SET(ram, GLASS_DROP, 1);"
              "glass_put(ram, &glass_digit_d1, '4'); glass_put(ram, &glass_digit_d2, '2');");
        ck_assert_str_eq(text_of("d"), "42");
        tell("expect drop on");
        ck_assert_uint_eq(lit_count(), 4 + 5 + 1);
    }
}

TEST(the_header_has_fonts_for_letters_and_dots) {
    static const char *const panels[] = {"radio", "matrix"};
    for (size_t i = 0; i < COUNT_OF(panels); i++) {
        const char *puts =
            succeeds(format("segsim panel header %s --name glass | sed -n 's/^static "
                            "const struct glass_digit \\([a-z0-9_]*\\).*/glass_put("
                            "ram, \\&\\1, 75);/p'",
                            panels[i]));
        const segsim *sim = drive(panels[i], puts);
        assert_contains(state_of(sim), "KKKK");
    }
}

TEST(any_id_makes_a_header_that_compiles) {
    write_file("a.json",
               double_quoted("{'name': '*/ 1', 'chip': 'bu9792', 'size': [50, 50], 'elements': ["
                             "{'id': 'a-b', 'rect': [0, 0, 5, 5], 'pin': [0, 0]},"
                             "{'id': 'A_B', 'rect': [9, 0, 5, 5], 'pin': [1, 0]},"
                             "{'id': '*/ °C\\n#error', 'rect': [20, 0, 5, 5], 'pin': [2, 0]}]}"));
    succeeds("segsim panel header a.json -o a.h && cc -Wall -Werror -fsyntax-only a.h");
    ck_assert_str_eq(succeeds("grep -o '^#define [A-Z0-9_]*_MASK' a.h | sort -u | wc -l"), "3\n");
}

/* The matrix's seven fonts are larger than the ATmega328P's RAM. */
TEST(on_an_avr_the_fonts_stay_in_flash) {
    succeeds("segsim panel header matrix --name glass -o glass.h");
    const char *puts = succeeds("sed -n 's/^static const struct glass_digit "
                                "\\([a-z0-9_]*\\).*/glass_put(ram, \\&\\1, 75);/p' glass.h");
    write_file("main.c",
               format("#include \"glass.h\"\n#include <avr/io.h>\nint main(void) {\nuint8_t "
                      "ram[GLASS_RAM_BYTES] = {0};\n%s\nUCSR0B = 1 << TXEN0;\n"
                      "for (unsigned i = 0; i < 2 * sizeof ram; i++) {\nwhile (!(UCSR0A & 1 << "
                      "UDRE0));\nUDR0 = 'a' + (ram[i / 2] >> i %% 2 * 4 & 15);\n}\nfor (;;);}",
                      puts));
    write_file("host.c", format("#include \"glass.h\"\n#include <stdio.h>\nint main(void) "
                                "{\nuint8_t ram[GLASS_RAM_BYTES] = {0};\n%s\n"
                                "for (unsigned i = 0; i < 2 * sizeof ram; i++) putchar('a' + "
                                "(ram[i / 2] >> i %% 2 * 4 & 15));}",
                                puts));
    ck_assert_str_eq(succeeds("avr-g++ -mmcu=atmega328p -Os -Wall -Werror -x c++ main.c -o a.elf "
                              "&& segsim avr a.elf --headless --for 20ms 2> err"),
                     succeeds("cc host.c && ./a.out"));
}
