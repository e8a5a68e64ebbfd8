/* Each of the router's wires on a pin of its own. Wire n of chip.h's map is on entry n of WIRE_PINS. */
#include "chip.h"
#include "hardware.h"
#include "port.h"
#include "wiring.h"

static const uint8_t PINS[] = {WIRE_PINS};
static const uint8_t INPUT_BITS[] = {CHIP_INPUT_MASKS};
static const uint8_t OUTPUT_BITS[] = {CHIP_OUTPUT_MASKS};

/* C99 has no static assertion; the compiler's complaint quotes this name. */
typedef char the_chip_has_more_wires_than_WIRE_PINS_has_pins
    [sizeof PINS >= CHIP_INPUT_WIRES + CHIP_OUTPUT_WIRES ? 1 : -1];

void pins_start(void) {
  gpio_make_output(CLOCK_PIN, false);
  for (uint16_t i = 0; i < CHIP_INPUT_WIRES; i++) gpio_make_output(PINS[i], false);
  for (uint16_t i = 0; i < CHIP_OUTPUT_WIRES; i++) gpio_make_input(PINS[CHIP_INPUT_WIRES + i]);
  settle();
}

void pins_apply(const uint8_t *inputs) {
  const uint8_t *pin = PINS;
  for (uint16_t i = 0; i < CHIP_INPUT_BYTES; i++) {
    for (uint8_t bit = 1; bit; bit <<= 1)
      if (INPUT_BITS[i] & bit) gpio_write(*pin++, inputs[i] & bit);
  }
  settle();
}

void pins_sample(uint8_t *outputs) {
  const uint8_t *pin = PINS + CHIP_INPUT_WIRES;
  for (uint16_t i = 0; i < CHIP_OUTPUT_BYTES; i++) {
    outputs[i] = 0;
    for (uint8_t bit = 1; bit; bit <<= 1)
      if (OUTPUT_BITS[i] & bit && gpio_read(*pin++)) outputs[i] |= bit;
  }
}
