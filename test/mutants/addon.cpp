// A Node addon that holds one Verilated router, and evaluates it as hardware/sim/router.cpp does.
#include <stdexcept>

#include "model.h"

// Node-API is a stable ABI. Declaring the four functions here spares the need for Node's headers.
extern "C" {
int napi_create_function(void *env, const char *name, size_t length, void *(*call)(void *, void *), void *data,
                         void **result);
int napi_get_cb_info(void *env, void *info, size_t *count, void **arguments, void **self, void **data);
int napi_get_buffer_info(void *env, void *value, void **data, size_t *length);
int napi_throw_error(void *env, const char *code, const char *message);
}

// A mutant's logic may oscillate, for which Verilator would end the whole process.
void vl_fatal(const char *, int, const char *, const char *message) { throw std::runtime_error(message); }

namespace {

enum Action : uint8_t { POWER_UP, SAMPLE, CLOCK };

// The one argument of the addon's function.
struct Call {
  Action action;
  uint8_t inputs[INPUT_BYTES], outputs[OUTPUT_BYTES];
};

void perform(Call &call) {
  static VerilatedContext *context = new VerilatedContext;
  static MODEL *router;
  if (call.action == POWER_UP) {
    if (context->threads() > 1) context->threads(1);
    delete router;
    router = new MODEL(context, "");
  }
  router->clk_i = call.action == CLOCK;
  std::memcpy(&router->inputs_i, call.inputs, INPUT_BYTES);
  router->eval();
  std::memcpy(call.outputs, &router->outputs_o, OUTPUT_BYTES);
}

void *enter(void *env, void *info) {
  size_t count = 1;
  void *argument;
  Call *call;
  napi_get_cb_info(env, info, &count, &argument, nullptr, nullptr);
  napi_get_buffer_info(env, argument, reinterpret_cast<void **>(&call), nullptr);
  try {
    perform(*call);
  } catch (const std::runtime_error &error) {
    napi_throw_error(env, "OSCILLATES", error.what());
  }
  return nullptr;
}

}  // namespace

extern "C" __attribute__((visibility("default"))) void *napi_register_module_v1(void *env, void *) {
  void *function;
  napi_create_function(env, "perform", 7, enter, nullptr, &function);
  return function;
}
