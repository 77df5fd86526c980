#include "device/hub.h"

#include "base/clock.h"
#include "device/event_log.h"

#include <string.h>

enum { TRANSFER_KEPT = 256 * 1024 };

void hub_init(struct hub *hub, segsim *sim, bool wall_clock) {
    *hub = (struct hub){.sim = sim,
                        .mutex = PTHREAD_MUTEX_INITIALIZER,
                        .wall_clock = wall_clock,
                        .start_ns = clock_now_ns()};
}

void hub_lock(struct hub *hub) {
    pthread_mutex_lock(&hub->mutex);
    if (hub->wall_clock)
        chip_advance(&hub->sim->chip, clock_now_ns() - hub->start_ns);
}

void hub_release(struct hub *hub) {
    pthread_mutex_unlock(&hub->mutex);
}

void hub_unlock(struct hub *hub) {
    segsim_error error;
    const bool written = recorder_flush(&hub->recorder, &error);
    if (hub->changed)
        hub->changed(hub->context, written ? NULL : &error);
    hub_release(hub);
}

bool hub_sync(struct hub *hub, segsim_error *error) {
    recorder_pause(&hub->recorder, device_time(hub->sim));
    return recorder_flush(&hub->recorder, error);
}

static struct bus_reply apply(struct hub *hub, struct bus_event event) {
    event.time_ns = GREATER(event.time_ns, device_time(hub->sim));
    recorder_add(&hub->recorder, &event);
    return chip_apply(&hub->sim->chip, &event);
}

static void clear_bus(struct hub *hub) {
    struct speaker *owner = hub->owner;
    struct chip *chip = &hub->sim->chip;
    hub->owner = NULL;
    if (owner->too_long || !recorder_rewind(&hub->recorder, hub->before_mark)) {
        apply(hub, (struct bus_event){.kind = BUS_STOP});
        owner->open = false;
        owner->cut_off = true;
        return;
    }
    const uint64_t now_ns = chip->now.time_ns;
    chip_restore(chip, &hub->before);
    chip_advance(chip, now_ns);
    recorder_pause(&hub->recorder, now_ns); /* a sync may have promised this time */
}

static void take_bus(struct speaker *speaker) {
    struct hub *hub = speaker->hub;
    if (hub->owner)
        clear_bus(hub);
    hub->owner = speaker;
    hub->before = hub->sim->chip;
    hub->before_mark = recorder_mark(&hub->recorder);
}

void speaker_resume(struct speaker *speaker) {
    if (!speaker->open || speaker->hub->owner == speaker)
        return;
    take_bus(speaker);
    struct packed_event packed;
    for (size_t at = 0; at < speaker->transfer.length; at += sizeof packed + packed.size) {
        memcpy(&packed, speaker->transfer.data + at, sizeof packed);
        apply(speaker->hub, event_unpack(&packed, speaker->transfer.data + at + sizeof packed));
    }
}

struct bus_reply speaker_send(struct speaker *speaker, const struct bus_event *event) {
    struct hub *hub = speaker->hub;
    const enum bus_event_kind kind = event->kind;
    const bool stands_alone = kind == BUS_PIN || kind == BUS_CLOCK || kind == BUS_POWER;
    if (kind == BUS_IDLE)
        return apply(hub, *event);
    if (speaker->open) {
        speaker_resume(speaker);
    } else if (kind == BUS_START) {
        take_bus(speaker);
        text_truncate(&speaker->transfer, 0);
        speaker->open = true;
        speaker->too_long = speaker->cut_off = false;
    } else if (!stands_alone) {
        return (struct bus_reply){.byte = 0xFF};
    } else if (hub->owner) {
        clear_bus(hub);
    }
    if (speaker->open && (kind == BUS_STOP || kind == BUS_POWER)) {
        speaker->open = false;
        hub->owner = NULL;
    } else if (speaker->open && !speaker->too_long) {
        event_pack(event, &speaker->transfer);
        speaker->too_long = speaker->transfer.length > TRANSFER_KEPT || speaker->transfer.failed;
    }
    return apply(hub, *event);
}

static struct bus_reply deliver(void *speaker, const struct bus_event *event) {
    return speaker_send(speaker, event);
}

struct bus_sink speaker_sink(struct speaker *speaker) {
    return (struct bus_sink){deliver, speaker};
}

void hub_dismiss(struct speaker *speaker) {
    hub_lock(speaker->hub);
    speaker_send(speaker, &(struct bus_event){.kind = BUS_STOP});
    hub_unlock(speaker->hub);
    text_free(&speaker->transfer);
}
