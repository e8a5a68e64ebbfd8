// The router, compiled apart from the bridge. It is then evaluated only when its pins matter, and a change to
// either leaves the other's object in the cache.
#include <cstdio>
#include <cstdlib>

#include "model.h"

void evaluate_router(bool clock, const void *inputs, void *outputs) {
  static MODEL router;
  drive(PORT(router, clk, i), clock);
  std::memcpy(input_storage(PORT(router, inputs, i)), inputs, INPUT_BYTES);
  if (!settle(router)) {
    std::fputs("the router's logic does not settle: it has a combinational loop\n", stderr);
    std::exit(1);
  }
  std::memcpy(outputs, storage(PORT(router, outputs, o)), OUTPUT_BYTES);
}
