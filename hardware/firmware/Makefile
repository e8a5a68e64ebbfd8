# Builds the firmware for an Arduino Uno. chip.h comes from `flitrig firmware`.
#
#   make [DRIVER=shift|gpio] [BAUD=1000000] [ROOM='-DREPLY_SLOTS=2 ...']
#   make flash DEVICE=/dev/ttyACM0, with the same settings

DRIVER = shift
BAUD = 1000000
ROOM =
DEVICE = /dev/ttyACM0

MCU = atmega328p
F_CPU = 16000000
RAM_BYTES = 2048
STACK_BYTES = 160

# -Werror=cpp refuses a baud rate that the clock cannot give.
FLAGS = -mmcu=$(MCU) -std=c99 -O2 -flto -Wall -Wextra -Werror=cpp -I. -Icore -Iuno \
	-DF_CPU=$(F_CPU)UL -DBAUD=$(BAUD)UL $(ROOM)
SOURCES = $(wildcard core/*.c uno/*.c) drivers/clock.c drivers/$(DRIVER).c

# Always rebuilt, so that a changed setting never leaves a stale image.
.PHONY: image flash clean

image: chip.h clean
	avr-gcc $(FLAGS) $(SOURCES) -o firmware.elf
	@avr-size firmware.elf | awk -v most=$$(($(RAM_BYTES) - $(STACK_BYTES))) 'NR == 2 { \
		ram = $$2 + $$3; fits = ram <= most; print "flash " $$1 + $$2 " bytes, RAM " ram " bytes"; \
		if (!fits) print "only " most " bytes of RAM leave room for the stack; lower the sizes with ROOM" | "cat >&2" \
	} END { exit !fits }'
	avr-objcopy -O ihex -j .text -j .data firmware.elf firmware.hex

flash: image
	avrdude -p $(MCU) -c arduino -b 115200 -P '$(DEVICE)' -U flash:w:firmware.hex:i

clean:
	@rm -f firmware.elf firmware.hex

chip.h:
	@echo 'chip.h is missing: run `flitrig firmware --chip CHIP --out DIR`, and make in DIR' >&2; exit 1
