#include "tests/support/story.h"

TEST(the_nibble_is_reversed_and_the_address_wraps) {
    with_chip("bu9728akv");
    tell("[0xC0 0x7F 0x1F pin CD 0 0x81 pin CD 1 0x92]");
    assert_lit("0.0 1.1 31.3");
}

TEST(cd_counts_on_the_eighth_clock) {
    with_chip("bu9728");
    tell("[0xC0 0x60 0x20.7 pin CD 0 0.1 0x0.4 pin CD 1 0x5.4]");
    assert_lit("0.2");
    assert_setting("address", "5");
}

TEST(display_on_lights_everything_until_display_start) {
    with_chip("bu9728");
    tell("[0xC0 0x81 0x20]");
    ck_assert_uint_eq(lit_count(), 128);
    tell("[0x60]");
    assert_lit("0.0");
    tell("[0x40]");
    assert_lit("");
}

TEST(nothing_is_heard_while_reset_is_low) {
    with_chip("bu9728");
    tell("[0xC0 0x60 0x81] pin RESET 0 [0x20] pin RESET 1");
    assert_lit("");
    tell("[0x60 0x82]");
    assert_lit("0.1");
}
