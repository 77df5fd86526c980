/* libFuzzer's mutations, and one more: a number in the text becomes one at an edge. Changing bytes
 * seldom does that without breaking the syntax. */
#include "fuzz/fuzz.h"

#include <string.h>

static const char *const edges[] = {"0",           "-1",
                                    "1",           "64",
                                    "255",         "65536",
                                    "999999",      "-999999",
                                    "0.0000001",   "1e9",
                                    "1e-30",       "1e-320",
                                    "1e154",       "1e308",
                                    "-1e308",      "1e999",
                                    "2147483648",  "4294967295",
                                    "3155760000",  "9223372036854775807",
                                    "-9223372036", "18446744073709551615"};

size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t room, unsigned seed) {
    const char *edge = edges[seed / 4 % COUNT_OF(edges)];
    const size_t length = strlen(edge);
    size_t start = size ? seed / 4 / COUNT_OF(edges) % size : 0;
    while (start < size && !is_digit(data[start]))
        start++;
    size_t end = start;
    while (end < size && (is_digit(data[end]) || data[end] == '.'))
        end++;
    if (seed % 4 || end == size || size + length > room)
        return LLVMFuzzerMutate(data, size, room);
    memmove(data + start + length, data + end, size - end);
    for (size_t i = 0; i < length; i++)
        data[start + i] = (uint8_t)edge[i];
    return start + length + size - end;
}
