// A Node addon that clocks Verilated routers, so that a tick costs a call and no round trip to another process.
#include <memory>

// The mutated Verilog reads this to decide which of its bugs is there.
static unsigned mutant;

#include "model.h"

// Node-API is a stable ABI. Declaring the three functions here spares the need for Node's headers.
extern "C" {
int napi_create_function(void *env, const char *name, size_t length, void *(*call)(void *, void *), void *data,
                         void **result);
int napi_get_cb_info(void *env, void *info, size_t *count, void **arguments, void **self, void **data);
int napi_get_buffer_info(void *env, void *value, void **data, size_t *length);
}

namespace {

// The one argument of the addon's function.
struct Call {
  uint8_t slot, mutant, fresh, inputs[INPUT_BYTES], outputs[OUTPUT_BYTES];
};

// One clock edge of the router in a slot or, if the call is `fresh`, a new router there.
void *tick(void *env, void *info) {
  static VerilatedContext *context = new VerilatedContext;
  static MODEL *routers[256];
  size_t count = 1;
  void *argument;
  Call *call;
  napi_get_cb_info(env, info, &count, &argument, nullptr, nullptr);
  napi_get_buffer_info(env, argument, reinterpret_cast<void **>(&call), nullptr);

  MODEL *&router = routers[call->slot];
  mutant = call->mutant;
  if (call->fresh) {
    if (context->threads() > 1) context->threads(1);
    delete router;
    router = new MODEL(context, "");
  }
  std::memcpy(&router->inputs_i, call->inputs, INPUT_BYTES);
  if (call->fresh) router->eval();
  else pulse(*router);
  std::memcpy(call->outputs, &router->outputs_o, OUTPUT_BYTES);
  return nullptr;
}

}  // namespace

extern "C" __attribute__((visibility("default"))) void *napi_register_module_v1(void *env, void *) {
  void *function;
  napi_create_function(env, "tick", 4, tick, nullptr, &function);
  return function;
}
