#include "base/encoding.h"
#include "tests/support/test.h"

/* Decodes whole and a byte at a time, which must agree. */
static const char *decoded(const char *bytes, size_t count) {
    struct text whole = {0};
    struct text pieces = {0};
    struct decoder decoder = {0};
    char out[DECODED_ROOM(1)];
    decoder_run_all(&(struct decoder){0}, bytes, count, &whole);
    for (size_t i = 0; i < count; i++)
        text_add_bytes(&pieces, out, decoder_run(&decoder, (const uint8_t *)bytes + i, 1, out));
    text_add_bytes(&pieces, out, decoder_finish(&decoder, out));
    const char *result = keep(&whole);
    ck_assert_str_eq(result, keep(&pieces));
    return result;
}

#define DECODED(literal) decoded(literal, sizeof(literal) - 1)

TEST(every_line_end_becomes_lf) {
    ck_assert_str_eq(DECODED("a\r\nb\rc\n\r\nd"), "a\nb\nc\n\nd");
}

TEST(marks_and_typographic_spaces_go) {
    ck_assert_str_eq(DECODED("\xEF\xBB\xBFx\xC2\xA0y\xE2\x80\x8Bz"), "x yz");
}

TEST(utf16_and_utf32_are_found_with_or_without_a_mark) {
    ck_assert_str_eq(DECODED("\xFF\xFEh\0\xB0\0"), "h°");
    ck_assert_str_eq(DECODED("\xFE\xFF\0h\0i"), "hi");
    ck_assert_str_eq(DECODED("h\0i\0\x3D\xD8\x00\xDE"), "hi\xF0\x9F\x98\x80");
    ck_assert_str_eq(DECODED("\0h\0i"), "hi");
    ck_assert_str_eq(DECODED("\xFF\xFE\0\0h\0\0\0"), "h");
}

TEST(what_is_not_utf8_is_windows_1252) {
    ck_assert_str_eq(DECODED("20\xB0 \x93q\x94 \xE9"), "20° “q” é");
    ck_assert_str_eq(DECODED("\x93Ma\xDF\x94\n\xC3\xA9"), "“Maß”\né");
}

TEST(verbatim_text_encodes_back_to_the_same_bytes) {
    static const char bytes[] = "\xFF\xFEx\0\r\0\n\0\x3D\xD8\x00\xDE";
    struct decoder decoder = {.verbatim = true};
    struct text text = {0};
    struct text back = {0};
    decoder_run_all(&decoder, bytes, sizeof bytes - 1, &text);
    encode_text(decoder.encoding, keep(&text), &back);
    ck_assert_uint_eq(back.length, sizeof bytes - 1);
    ck_assert_mem_eq(keep(&back), bytes, sizeof bytes - 1);
}

TEST(users_text_stays_text) {
    struct text text = {0};
    text_add_json(&text, "a\"\\\n\xFF");
    text_add_xml(&text, "<&'\x01>");
    ck_assert_str_eq(keep(&text),
                     "\"a\\\"\\\\\\u000a\xEF\xBF\xBD\"&lt;&amp;&apos;\xEF\xBF\xBD&gt;");
}
