/* libzip, loaded when a session is first opened. It brings in a cryptography library, and linking
 * that would double the start-up time of every verb. */
#pragma once

#include "base/error.h"

#include <zip.h>

#define LIBZIP_FUNCTIONS(each)                                                                     \
    each(zip_fdopen) each(zip_discard) each(zip_get_num_entries) each(zip_get_name)                \
        each(zip_name_locate) each(zip_stat_index) each(zip_fopen) each(zip_fopen_index)           \
            each(zip_fread) each(zip_fclose)

#define LIBZIP_MEMBER(name) __typeof__(name) *name;
extern struct libzip { LIBZIP_FUNCTIONS(LIBZIP_MEMBER) } libzip;

/* Fills in `libzip`. */
bool libzip_load(segsim_error *error);
