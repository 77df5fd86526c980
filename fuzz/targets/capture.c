/* The captures that are text: VCD, CSV, and Logic's tables and logs. */
#include "fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    const unsigned choice = fuzz_choice(data, &size);
    fuzz_replay(data, size, choice, NULL);
    return 0;
}
