#include "device/player.h"
#include "tests/support/story.h"

TEST(seeking_anywhere_gives_the_state_of_a_fresh_replay) {
    static segsim sim;
    static segsim fresh;
    struct text script = {0};
    for (int i = 0; i < 30000; i++)
        text_printf(&script, "[0x7C 0xC8 %d %d] wait 1ms\n", i % 20, i % 251);
    const char *text = keep(&script);
    const segsim_options flags = {.chip = "bu9796"};
    struct replay replay = {.sim = &sim, .flags = &flags};
    struct player player;
    segsim_error error;
    ck_assert(player_open(&player, &replay, &error) && replay_text(&replay, "s", text, &error) &&
              player_ready(&player, &error));
    ck_assert_uint_eq(player.length_ns, 30 * SEGSIM_S);
    const uint64_t milliseconds[] = {29000, 5, 17777, 17776, 0, 29999};
    for (size_t i = 0; i < COUNT_OF(milliseconds); i++) {
        const uint64_t time_ns = milliseconds[i] * SEGSIM_MS;
        ck_assert(
            replay_text(&(struct replay){.sim = &fresh, .flags = &flags, .until_ns = &time_ns}, "s",
                        text, &error));
        if (i % 2)
            player_seek(&player, time_ns);
        else
            player_seek_transfer(&player, milliseconds[i] + 1);
        ck_assert_str_eq(state_of(&sim), state_of(&fresh));
        ck_assert_uint_eq(player.transfers, milliseconds[i] + 1);
    }
    player_close(&player);
}
