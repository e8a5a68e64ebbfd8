/*
 * The router's inputs on a chain of 74HC595s, and its outputs on a chain of 74HC165s. In both chains register n,
 * counted from the microcontroller, holds byte n of its image, with bit 0 on A and bit 7 on H.
 */
#include "chip.h"
#include "hardware.h"
#include "port.h"
#include "wiring.h"

void pins_start(void) {
  const uint8_t zeros[CHIP_INPUT_BYTES] = {0};
  gpio_make_output(CLOCK_PIN, false);
  gpio_make_output(LATCH_PIN, false);
  gpio_make_output(LOAD_PIN, true);
  spi_start();
  /* A 74HC595 powers up with anything in it, so it drives the router only after this. */
  pins_apply(zeros);
  gpio_make_output(ENABLE_PIN, false);
}

void pins_apply(const uint8_t *inputs) {
  for (uint16_t i = CHIP_INPUT_BYTES; i-- > 0;) spi_write(inputs[i]);
  gpio_write(LATCH_PIN, true);
  gpio_write(LATCH_PIN, false);
  settle();
}

/* The chains share a clock, so this also shifts the 74HC595s, but not their latched outputs. */
void pins_sample(uint8_t *outputs) {
  gpio_write(LOAD_PIN, false);
  gpio_write(LOAD_PIN, true);
  for (uint16_t i = 0; i < CHIP_OUTPUT_BYTES; i++) outputs[i] = spi_read();
}
