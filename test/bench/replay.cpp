// Clocks a router with the input images on standard input, over and over, and prints its ticks a CPU second.
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <ctime>
#include <vector>

#include "Vflitrig_router.h"

int main(int, char **argv) {
  const size_t bytes = std::atoi(argv[1]);
  std::vector<unsigned char> images;
  for (int byte; (byte = std::getchar()) != EOF;) images.push_back(byte);
  Vflitrig_router router;
  double ticks = 0;
  const std::clock_t start = std::clock();
  while (std::clock() - start < CLOCKS_PER_SEC) {
    for (size_t at = 0; at < images.size(); at += bytes, ticks++) {
      std::memcpy(&router.inputs_i, &images[at], bytes);
      router.clk_i = 0;
      router.eval();
      router.clk_i = 1;
      router.eval();
    }
  }
  std::printf("%f\n", ticks * CLOCKS_PER_SEC / (std::clock() - start));
}
