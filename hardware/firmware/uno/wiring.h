/* Yours to edit. Pins have the Uno's numbers: D2 to D13 are 2 to 13, and A0 to A5 are 14 to 19. */
#ifndef WIRING_H
#define WIRING_H

/* The router's clock. */
#define CLOCK_PIN 2
/* The wait after the inputs change, and after each clock edge. */
#define SETTLE_MICROSECONDS 1

/* DRIVER=gpio: a pin for each wire of chip.h's map, from wire 0 on. Spare entries are left alone. */
#define WIRE_PINS 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19

/* DRIVER=shift. The SPI pins are fixed: D11 to the 74HC595s, D12 from the 74HC165s, and D13 to clock both. */
#define ENABLE_PIN 8 /* /OE of every 74HC595 */
#define LOAD_PIN 9   /* SH/LD of every 74HC165 */
#define LATCH_PIN 10 /* RCLK of every 74HC595 */
/* The shift clock is the processor's over this: 4, 16, 64 or 128. */
#define SPI_DIVIDER 4

#endif
