/* The module under Check, with libsegsim in place of the board. */
#include "display.h"

#include <check.h>
#include <segsim.h>

static segsim *lcd;

bool i2c_write(uint8_t address, const uint8_t *bytes, size_t count) {
    return segsim_i2c_write(lcd, address, bytes, count);
}

#define expect(call) ck_assert_msg(call, "%s", segsim_failure(lcd))

static void power_on(void) {
    segsim_error error;
    lcd = segsim_open(&(segsim_options){.panel = "timer"}, &error);
    ck_assert_msg(lcd, "%s", error.message);
    ck_assert(display_init());
}

static void power_off(void) {
    ck_assert_str_eq(segsim_diagnostics(lcd), "");
    segsim_close(lcd);
}

START_TEST(it_shows_minutes_and_seconds) {
    display_show_time(12 * 60 + 34);
    expect(segsim_expect_text(lcd, "time", "12:34"));
    expect(segsim_expect_image(lcd, "tests/golden/12-34.png", NULL));
    display_show_time(59);
    ck_assert_str_eq(segsim_field(lcd, "time"), "0:59");
    ck_assert_int_eq(segsim_element(lcd, "d1"), SEGSIM_OFF);
}
END_TEST

START_TEST(the_alarm_blinks_twice_a_second) {
    display_show_time(0);
    display_set_alarm(true);
    expect(segsim_expect_blinking(lcd, "colon"));
    segsim_advance(lcd, 250 * SEGSIM_MS);
    expect(segsim_expect_text(lcd, "time", ""));
    segsim_advance(lcd, 250 * SEGSIM_MS);
    expect(segsim_expect_text(lcd, "time", "0:00"));
}
END_TEST

int main(void) {
    TCase *tests = tcase_create("display");
    tcase_add_checked_fixture(tests, power_on, power_off);
    tcase_add_test(tests, it_shows_minutes_and_seconds);
    tcase_add_test(tests, the_alarm_blinks_twice_a_second);
    Suite *suite = suite_create("timer");
    suite_add_tcase(suite, tests);
    SRunner *runner = srunner_create(suite);
    srunner_run_all(runner, CK_NORMAL);
    const int failed = srunner_ntests_failed(runner);
    srunner_free(runner);
    return failed != 0;
}
