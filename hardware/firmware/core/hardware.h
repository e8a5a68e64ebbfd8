/* All that the core asks of a board. A port gives the serial line, and a driver gives the pins. */
#ifndef HARDWARE_H
#define HARDWARE_H

#include <stdint.h>

void serial_start(void);
/* Waits for a byte. Up to REQUEST_ROOM bytes that arrive between two calls must be kept. */
uint8_t serial_read(void);
/* May wait for room, as long as receiving goes on. */
void serial_write(uint8_t byte);

/* Leaves the clock and all the router's inputs low. */
void pins_start(void);
/* Drives CHIP_INPUT_BYTES bytes, and returns when the router has settled. */
void pins_apply(const uint8_t *inputs);
/* Fills CHIP_OUTPUT_BYTES bytes. Bits that belong to no pin may hold anything. */
void pins_sample(uint8_t *outputs);
/* High, then low. Returns when the router has settled. */
void pins_clock(void);

#endif
