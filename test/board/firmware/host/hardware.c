/*
 * The firmware as a process. The serial line is standard input and output. The router is on descriptor 3, where it
 * gives its outputs at the start, and again after each clock edge, which is sent as the input image.
 */
#include "hardware.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "chip.h"

enum { ROUTER = 3 };

static const uint8_t OUTPUT_BITS[] = {CHIP_OUTPUT_MASKS};
static uint8_t driven[CHIP_INPUT_BYTES], shown[CHIP_OUTPUT_BYTES];

void serial_start(void) {}

uint8_t serial_read(void) {
  fflush(stdout);
  const int byte = getchar();
  if (byte == EOF) exit(0);
  return (uint8_t)byte;
}

void serial_write(uint8_t byte) { putchar(byte); }

static void read_router(void) {
  for (size_t have = 0; have < sizeof shown;) {
    const ssize_t got = read(ROUTER, shown + have, sizeof shown - have);
    if (got <= 0) exit(1);
    have += (size_t)got;
  }
}

void pins_start(void) { read_router(); }

void pins_apply(const uint8_t *inputs) { memcpy(driven, inputs, sizeof driven); }

/* Bits that belong to no pin float high. */
void pins_sample(uint8_t *outputs) {
  for (size_t i = 0; i < sizeof shown; i++) outputs[i] = shown[i] | (uint8_t)~OUTPUT_BITS[i];
}

void pins_clock(void) {
  if (write(ROUTER, driven, sizeof driven) != (ssize_t)sizeof driven) exit(1);
  read_router();
}
