#include "base/units.h"
#include "tests/support/test.h"

static uint64_t time_of(const char *string) {
    segsim_error error;
    uint64_t time_ns = 0;
    return parse_time(string, &time_ns, &error) ? time_ns : TIME_NEVER;
}

TEST(times_are_exact) {
    ck_assert_uint_eq(time_of("1.5s"), 1500000000);
    ck_assert_uint_eq(time_of("250 MS"), 250000000);
    ck_assert_uint_eq(time_of("3µs"), 3000);
    ck_assert_uint_eq(time_of("0"), 0);
    ck_assert_uint_eq(time_of("1000000000.000000001s"), 1000000000000000001);
    ck_assert_uint_eq(time_of(format_time(TIME_LIMIT_NS - 1).text), TIME_LIMIT_NS - 1);
}

TEST(bad_and_overflowing_times_are_refused) {
    const char *const bad[] = {"5",      "-1s", "s", "1.5.2s", "1e30s", "99999999999999999999999ns",
                               "876601h"};
    for (size_t i = 0; i < COUNT_OF(bad); i++)
        ck_assert_msg(time_of(bad[i]) == TIME_NEVER, "%s", bad[i]);
}

TEST(numbers_print_without_trailing_zeros) {
    struct text text = {0};
    text_add_number(&text, -0.0001, 2);
    text_add_number(&text, -12.506, 2);
    ck_assert_str_eq(keep(&text), "0-12.51");
    ck_assert_str_eq(format_fixed(50, 3).text, "0.05");
    ck_assert_str_eq(format_frequency(32768).text, "32.768 kHz");
}
