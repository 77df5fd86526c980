/* Tests that read as a small story in bus script, on one device. */
#pragma once

#include "device/device.h"
#include "tests/support/test.h"

/* A new device, with its RAM all zeros. */
segsim *with_chip(const char *name);
segsim *with_panel(const char *name);
segsim *with_panel_json(const char *json); /* with ' for " */

/* With the rest of a panel filled in: a BU9798 and 100 x 100 units. */
segsim *with_elements(const char *elements, const char *more);
const char *double_quoted(const char *json);

void tell(const char *script);

const char *lit(void); /* "0.0 4.1" */
unsigned lit_count(void);
const char *codes(void); /* of the diagnostics, if the traffic ended now: "no-reset cut-short" */
const char *message(const char *code);
const char *setting(const char *key);
const char *reads(void);         /* "0C FF" */
double output(const char *name); /* -1 if it is not set up */
const char *text_of(const char *field);
const char *state_of(const segsim *device); /* without the lines of diagnostics */

#define assert_lit(cells) ck_assert_str_eq(lit(), cells)
#define assert_codes(list) ck_assert_str_eq(codes(), list)
#define assert_setting(key, value) ck_assert_str_eq(setting(key), value)
#define assert_output(name, level) ck_assert_double_eq_tol(output(name), level, 0.0001)
