#include "device/replay.h"

#include "protocols/script_writer.h"

#include <inttypes.h>
#include <stdlib.h>

bool statement_time(const struct statement *statement, uint64_t now_ns, uint64_t *time_ns,
                    segsim_error *error) {
    *time_ns = statement->number + (statement->kind == STATEMENT_WAIT ? now_ns : 0);
    if (*time_ns > TIME_LIMIT_NS)
        return FAIL(error, "this takes the time past the limit of 100 years");
    if (*time_ns < now_ns)
        return FAIL(error,
                    "`at %s` is in the past: the time is already %s; use a later one, or `wait`",
                    format_time(*time_ns).text, format_time(now_ns).text);
    return true;
}

/* Ends the header. A panel that the flags name also names the chip. */
static bool begin(struct replay *replay, segsim_error *error) {
    replay->begun = true;
    if (!replay->flags) {
        replay->time_ns = device_time(replay->sim);
        return true;
    }
    segsim_options options = *replay->flags;
    const bool own_panel = !options.panel && replay->panel.length;
    if (!options.panel && !options.chip)
        options.chip = replay->chip.data;
    if (own_panel)
        options.panel = replay->panel.data;
    if (!options.power_on)
        options.power_on = replay->header.power_on;
    if (!options.seed)
        options.seed = replay->header.seed;
    if (replay->chip_optional && !options.panel && !options.chip)
        return true;
    if (!device_configure(replay->sim, &options, own_panel ? replay->file : NULL, error)) {
        if (own_panel && error->file[0] && !error->line) {
            const segsim_error cause = *error;
            error_set(error, "panel %s", error_format(&cause).text);
        }
        if (own_panel)
            error_place(error, replay->file, replay->panel_line.event.line,
                        replay->panel_line.column);
        else if (options.panel || options.chip)
            error_place(error, "segsim", 0, 0); /* the flag is at fault, not the script */
        return false;
    }
    if (replay->ready)
        replay->ready(replay->context);
    return true;
}

static bool is_over(const struct replay *replay) {
    return replay->until_ns && replay->time_ns > *replay->until_ns;
}

static bool apply(struct replay *replay, struct bus_event event, segsim_error *error) {
    event.time_ns = replay->time_ns;
    if (is_over(replay))
        return true;
    if (replay->tap && !replay->tap(replay->context, &event, error))
        return false;
    if (replay->sim->chip.type)
        chip_apply(&replay->sim->chip, &event);
    return true;
}

static bool take_header(struct replay *replay, const struct statement *statement,
                        segsim_error *error) {
    if (!replay->flags)
        return true;
    if (replay->begun)
        return FAIL(error,
                    "`panel`, `chip`, `power-on` and `seed` belong at the top, before all else");
    if (statement->kind == STATEMENT_PANEL) {
        replay->panel_line = *statement;
        text_truncate(&replay->panel, 0);
        text_add(&replay->panel, statement->name);
    } else if (statement->kind == STATEMENT_CHIP) {
        text_truncate(&replay->chip, 0);
        text_add(&replay->chip, statement->name);
        return replay->flags->chip || replay->flags->panel ||
               chip_type_find(statement->name, error);
    } else if (statement->kind == STATEMENT_POWER_ON) {
        replay->header.power_on = (segsim_power_on)statement->number;
    } else {
        replay->header.seed = statement->number;
    }
    return true;
}

static bool take_statement(void *context, const struct statement *statement, segsim_error *error) {
    struct replay *replay = context;
    if (statement_is_header(statement))
        return take_header(replay, statement, error);
    if (!replay->begun && !begin(replay, error))
        return false;
    switch (statement->kind) {
    case STATEMENT_BUS:
        return apply(replay, statement->event, error);
    case STATEMENT_WAIT:
    case STATEMENT_AT:
        return statement_time(statement, replay->time_ns, &replay->time_ns, error) &&
               apply(replay, (struct bus_event){.line = statement->event.line}, error);
    case STATEMENT_EXPECT:
    case STATEMENT_SNAPSHOT:
        return !replay->check || is_over(replay) ||
               replay->check(replay->context, statement, error);
    default:
        return true;
    }
}

static bool end(struct replay *replay, bool read, segsim_error *error) {
    read = read && (replay->begun || begin(replay, error));
    if (read && replay->until_ns) {
        replay->time_ns = *replay->until_ns;
        read = apply(replay, (struct bus_event){0}, error);
    }
    if (!read)
        error_place(error, replay->file, 0, 0);
    text_free(&replay->panel);
    text_free(&replay->chip);
    return read;
}

bool replay_file(struct replay *replay, const char *path, segsim_error *error) {
    struct input input;
    if (!input_open(&input, path, error))
        return false;
    replay->file = input.name;
    const bool read = input_read_script(&input, take_statement, replay, &replay->notices, error);
    input_close(&input);
    return end(replay, read, error);
}

bool replay_text(struct replay *replay, const char *name, const char *script, segsim_error *error) {
    replay->file = name;
    return end(replay, read_script_text(name, script, take_statement, replay, error), error);
}

void replay_write_header(const segsim *sim, const char *file, struct text *out) {
    const struct board *board = &sim->chip.board;
    if (device_has_layout(sim)) {
        const char *path = sim->panel->path;
        text_add(out, "panel ");
        script_write_name(path ? path_seen_from(file ? file : "/", path).text : sim->panel->name,
                          out);
        text_add_char(out, '\n');
    }
    text_printf(out, "chip %s\n", sim->chip.type->name);
    if (board->fill != FILL_RANDOM)
        text_printf(out, "power-on %s\n", power_on_names[board->fill]);
    if (board->seed)
        text_printf(out, "seed %" PRIu64 "\n", board->seed);
}
