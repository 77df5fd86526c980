/* Filling in the one error type. */
#pragma once

#include "base/common.h"
#include "segsim.h"

/* Sets the message and clears the position. */
void error_set(segsim_error *error, const char *format, ...) PRINTF_LIKE(2, 3);

/* Gives the error a position unless it has one. */
void error_place(segsim_error *error, const char *file, uint64_t line, uint64_t column);

/* Puts words before the message. */
void error_prefix(segsim_error *error, const char *format, ...) PRINTF_LIKE(2, 3);

/* For `return FAIL(error, ...)`. */
#define FAIL(error, ...) (error_set(error, __VA_ARGS__), false)
#define FAIL_AT(error, file, line, column, ...)                                                    \
    (error_set(error, __VA_ARGS__), error_place(error, file, line, column), false)
#define FAIL_IN(error, file, ...) FAIL_AT(error, file, 0, 0, __VA_ARGS__)
#define FAIL_MEMORY(error) FAIL(error, "out of memory")

struct error_line {
    char text[sizeof(segsim_error) + 64];
};

/* "file:line:column: message", leaving out what is unknown. */
struct error_line error_format(const segsim_error *error);

/* Where a reader sends what a user should know, though it is no error. `say` may be NULL. */
struct notices {
    void (*say)(void *context, const char *message);
    void *context;
    void (*progress)(void *context, double done); /* from 0 to 1; may be NULL */
};

void notice(const struct notices *notices, const char *format, ...) PRINTF_LIKE(2, 3);

static inline void notice_progress(const struct notices *notices, uint64_t done, uint64_t total) {
    if (notices && notices->progress && total)
        notices->progress(notices->context, (double)done / (double)total);
}
