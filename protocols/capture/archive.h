/* Reading a zip archive's members in order, in bounded memory. Those of a usual size are inflated
 * by libdeflate, ahead of time on other threads; larger ones stream through libzip. */
#pragma once

#include "protocols/capture/libzip.h"

/* Bytes before each piece that its receiver may use. */
enum { PIECE_HEADROOM = 128 };

/* Returns false when it has seen enough. */
typedef bool piece_handler(void *context, uint8_t *bytes, size_t count);

bool archive_read(const struct archive *archive, const zip_uint64_t *members, size_t count,
                  piece_handler *handle, void *context, const struct notices *notices,
                  segsim_error *error);
