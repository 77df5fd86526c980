# `make` tests display.c both ways. `make update` rewrites the golden images.
# It needs segsim on the PATH, and pkg-config must find segsim.pc and check.pc.
CFLAGS ?= -Wall -Wextra

test: test_display tests/countdown.bus
	./test_display
	segsim test --strict --junit results.xml tests

update: tests/countdown.bus
	segsim test --update tests

test_display: test_display.c display.c
	$(CC) $(CFLAGS) -o $@ $^ $$(pkg-config --cflags --libs segsim check)

scenario: scenario.c display.c
	$(CC) $(CFLAGS) -o $@ $^

tests/countdown.bus: scenario
	./scenario > $@

.PHONY: test update
.DELETE_ON_ERROR:
