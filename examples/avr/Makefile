# Needs gcc-avr, avr-libc and arduino-core-avr. Run the results with `segsim avr`.
MAKEFLAGS += --no-builtin-rules
ARDUINO = /usr/share/arduino/hardware/arduino/avr
FLAGS = -mmcu=atmega328p -DF_CPU=16000000UL -Os -ffunction-sections -fdata-sections $(EXTRA)
# Debian's Arduino core needs DECIMAL_DIG.
SKETCH_FLAGS = $(FLAGS) -DARDUINO=10807 -DDECIMAL_DIG=__DECIMAL_DIG__ -I$(ARDUINO)/cores/arduino \
	-I$(ARDUINO)/variants/standard -I$(ARDUINO)/libraries/Wire/src
CORE = $(addsuffix .o,main.cpp wiring.c hooks.c abi.cpp new.cpp Print.cpp Stream.cpp WString.cpp \
	HardwareSerial.cpp HardwareSerial0.cpp wiring_digital.c Wire.cpp twi.c)
VPATH = ../timer $(ARDUINO)/cores/arduino $(ARDUINO)/libraries/Wire/src $(ARDUINO)/libraries/Wire/src/utility

all: timer.elf bu9798.elf bu9728.elf

bu9798.elf: bitbang.c
	avr-gcc $(FLAGS) -o $@ $<

bu9728.elf: bitbang.c
	avr-gcc $(FLAGS) -DBU9728 -o $@ $<

%.elf: %.ino.o display.c.o $(CORE)
	avr-gcc $(FLAGS) -Wl,--gc-sections -o $@ $^

%.ino.o: %.ino
	avr-g++ $(SKETCH_FLAGS) -std=gnu++11 -fno-exceptions -include Arduino.h -x c++ -c -o $@ $<

%.cpp.o: %.cpp
	avr-g++ $(SKETCH_FLAGS) -std=gnu++11 -fno-exceptions -w -c -o $@ $<

%.c.o: %.c
	avr-gcc $(SKETCH_FLAGS) -std=gnu11 -w -c -o $@ $<

.SECONDARY:
