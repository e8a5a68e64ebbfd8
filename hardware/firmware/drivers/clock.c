/* With either driver, the router's clock has a pin of its own. */
#include "hardware.h"
#include "port.h"
#include "wiring.h"

void pins_clock(void) {
  gpio_write(CLOCK_PIN, true);
  settle();
  gpio_write(CLOCK_PIN, false);
  settle();
}
