// One face for a module compiled by either simulator. The build supplies model.cpp, which defines the class.
#pragma once
#include <cstdint>
#include <cstring>

#include "model.cpp"

#if __BYTE_ORDER__ != __ORDER_LITTLE_ENDIAN__
#error "pin images are copied as little-endian words"
#endif

#ifdef FLITRIG_CXXRTL

// Yosys doubles the underscores in a name.
#define PORT(model, name, direction) ((model).p_##name##__##direction)
#define ROUTER_CLOCK(model) PORT(model, router__clk, o)

template <size_t Bits> void *storage(cxxrtl::value<Bits> &port) { return port.data; }
template <size_t Bits> void *storage(cxxrtl::wire<Bits> &port) { return port.curr.data; }
template <size_t Bits> void *input_storage(cxxrtl::value<Bits> &port) { return port.data; }
template <size_t Bits> void *input_storage(cxxrtl::wire<Bits> &port) { return port.next.data; }

// Brings the outputs up to date. Returns false if the logic oscillates.
template <class Model> bool settle(Model &model) {
  for (int pass = 0; pass < 1000; pass++) {
    model.eval();
    if (!model.commit()) return true;
  }
  return false;
}

// A whole clock period in one pass, for a module whose outputs are all registers of the rising edge. They
// all show one period late, since the pass copies them out before the edge.
template <class Model> void pulse(Model &model) {
  model.prev_p_clk__i.data[0] = 0;
  model.p_clk__i.data[0] = 1;
  model.eval();
  model.commit();
}

// Every register starts at 0, so flitrig asks for nothing else.
inline void power_up(int) {}

#else

#define PORT(model, name, direction) ((model).name##_##direction)
#define ROUTER_CLOCK(model) PORT(model, router_clk, o)

template <class Port> void *storage(Port &port) { return &port; }
template <class Port> void *input_storage(Port &port) { return &port; }

// Verilator itself stops on logic that oscillates.
template <class Model> bool settle(Model &model) {
  model.eval();
  return true;
}

template <class Model> void pulse(Model &model) {
  model.clk_i = 0;
  model.eval();
  model.clk_i = 1;
  model.eval();
}

// Decides what the registers without an initial value hold in the models that are constructed from now on:
// zeros for 0, ones for -1, and otherwise the random bits of that seed.
inline void power_up(int code) {
  Verilated::randReset(code == 0 ? 0 : code < 0 ? 1 : 2);
  if (code > 0) Verilated::randSeed(code);
}

#endif

template <class Port> bool level(Port &port) { return *static_cast<uint8_t *>(storage(port)); }
template <class Port> void drive(Port &port, bool high) { *static_cast<uint8_t *>(input_storage(port)) = high; }
