// The far end of the bridge's serial line. Bytes from file descriptor 3 go to the rx pin bit by bit, without
// gaps, and those decoded from the tx pin go back to it. That leaves standard output to the router's $display.
// Time stands still while the bridge is idle, and the program ends when the descriptor is closed.
//
// Usage: board ERROR POWER_UP, where ERROR is how much faster this end's baud rate is, in millionths, and
// POWER_UP is what power_up takes, for the router alone. Without arguments, it runs the initial blocks and ends.
#include <poll.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <cstdlib>

#include "model.h"

void evaluate_router(bool clock, const void *inputs, void *outputs);

namespace {

constexpr int HOST = 3;
// A clock lasts 1,000,000 + ERROR units of time.
constexpr int32_t BIT = 1000000 * CLOCKS_PER_BIT;
constexpr int CLOCKS_PER_BYTE = 10 * CLOCKS_PER_BIT;
// How often a busy bridge exchanges bytes with the host.
constexpr int CLOCKS_PER_EXCHANGE = 256 * CLOCKS_PER_BYTE;

class Sender {
 public:
  bool idle() const { return frame == 0 && next == end; }

  // Takes more bytes from the host, once the earlier ones are on their way.
  void refill(bool wait) {
    pollfd host = {HOST, POLLIN, 0};
    if (next != end || poll(&host, 1, wait ? -1 : 0) < 1) return;
    const ssize_t count = read(HOST, bytes, sizeof bytes);
    if (count < 0 && (errno == EINTR || errno == EAGAIN)) return;
    if (count <= 0) std::exit(0);
    next = 0;
    end = count;
  }

  bool line(int32_t elapsed) {
    time += elapsed;
    if (time >= BIT) {
      time -= BIT;
      frame >>= 1;
      if (frame == 0 && next != end) frame = 0x200 | bytes[next++] << 1;
    }
    return frame == 0 || (frame & 1);
  }

 private:
  uint8_t bytes[1 << 16];
  size_t next = 0, end = 0;
  // The bits still to send, of which the stop bit is the highest.
  unsigned frame = 0;
  int32_t time = 0;
};

class Receiver {
 public:
  void line(bool high, int32_t elapsed) {
    if (bits == 0) {
      // tx changes only on a clock, so a level lasts from this clock to the next.
      if (!high) bits = 10, time = BIT / 2;
      else return;
    }
    time -= elapsed;
    if (time >= 0) return;
    time += BIT;
    if (--bits > 0) byte = byte >> 1 | high << 7;
    else if (high) bytes[count++] = byte;
  }

  void flush() {
    for (size_t at = 0; at < count;) {
      const ssize_t written = write(HOST, bytes + at, count - at);
      pollfd host = {HOST, POLLOUT, 0};
      if (written >= 0) at += written;
      else if (errno == EAGAIN || errno == EINTR) poll(&host, 1, -1);
      else std::exit(0);
    }
    count = 0;
  }

 private:
  // A byte takes more than a clock, so these cannot fill between two exchanges.
  uint8_t bytes[CLOCKS_PER_EXCHANGE];
  size_t count = 0;
  uint8_t byte = 0;
  int bits = 0;
  int32_t time = 0;
};

class Board {
 public:
  explicit Board(int router_power_up) {
    drive(PORT(bridge, rx, i), true);
    drive(PORT(bridge, reset, i), true);
    for (int i = 0; i < 4; i++) pulse(bridge);
    drive(PORT(bridge, reset, i), false);
    // The bridge exists by now, and the router is constructed when it is first evaluated.
    power_up(router_power_up);
    evaluate();
  }

  bool busy() { return level(PORT(bridge, busy, o)); }

  // One clock of the bridge. Returns tx.
  bool clock(bool rx) {
    drive(PORT(bridge, rx, i), rx);
    pulse(bridge);
    // Inputs stand from the start of a sample until the clock has fallen, so these are all the moments that count.
    const bool was_sampling = sampling, was_high = router_clock;
    sampling = level(PORT(bridge, sampling, o));
    router_clock = level(ROUTER_CLOCK(bridge));
    if (router_clock != was_high || (sampling && !was_sampling)) evaluate();
    return level(PORT(bridge, tx, o));
  }

 private:
  void evaluate() {
    evaluate_router(router_clock, storage(PORT(bridge, inputs, o)), input_storage(PORT(bridge, outputs, i)));
  }

  MODEL bridge;
  bool sampling = false, router_clock = false;
};

}  // namespace

int main(int argc, char **argv) {
  const int32_t elapsed = 1000000 + (argc > 1 ? std::atoi(argv[1]) : 0);
  // The host ends this program with a signal, which would lose what the router has printed into a buffer.
  std::setvbuf(stdout, nullptr, _IOLBF, 0);
  static Board board(argc > 2 ? std::atoi(argv[2]) : 0);
  if (argc == 1) return 0;
  static Sender sender;
  static Receiver receiver;
  for (;;) {
    int quiet = 0;
    for (int clock = 0; clock < CLOCKS_PER_EXCHANGE && quiet < CLOCKS_PER_BYTE; clock++) {
      receiver.line(board.clock(sender.line(elapsed)), elapsed);
      quiet = sender.idle() && !board.busy() ? quiet + 1 : 0;
    }
    receiver.flush();
    sender.refill(quiet == CLOCKS_PER_BYTE);
  }
}
