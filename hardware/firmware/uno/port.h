/* The ATmega328P, as the core and the drivers see it. Inline, so that a fixed pin costs one instruction. */
#ifndef PORT_H
#define PORT_H

#include <avr/io.h>
#include <avr/pgmspace.h>
#include <stdbool.h>
#include <stdint.h>
#include <util/delay.h>

#include "wiring.h"

#define INLINE static inline __attribute__((always_inline))

/* Constant tables stay in flash. */
#define ROM PROGMEM
#define rom_u8(address) pgm_read_byte(address)
#define rom_u32(address) pgm_read_dword(address)

/* A port's three registers follow one another. */
enum { LEVELS, DIRECTIONS, DRIVEN };

INLINE volatile uint8_t *registers_of(uint8_t pin) { return pin < 8 ? &PIND : pin < 14 ? &PINB : &PINC; }
INLINE uint8_t bit_of(uint8_t pin) { return (uint8_t)(1 << (pin < 14 ? pin & 7 : pin - 14)); }

INLINE bool gpio_read(uint8_t pin) { return registers_of(pin)[LEVELS] & bit_of(pin); }

INLINE void gpio_write(uint8_t pin, bool high) {
  if (high) registers_of(pin)[DRIVEN] |= bit_of(pin);
  else registers_of(pin)[DRIVEN] &= (uint8_t)~bit_of(pin);
}

/* The level comes first, so that the pin never shows the other one. */
INLINE void gpio_make_output(uint8_t pin, bool high) {
  gpio_write(pin, high);
  registers_of(pin)[DIRECTIONS] |= bit_of(pin);
}

/* With no pull-up, which would put 5 V on the router's pin. */
INLINE void gpio_make_input(uint8_t pin) {
  registers_of(pin)[DIRECTIONS] &= (uint8_t)~bit_of(pin);
  gpio_write(pin, false);
}

INLINE void settle(void) { _delay_us(SETTLE_MICROSECONDS); }

#if SPI_DIVIDER == 4
#define SPI_RATE 0
#elif SPI_DIVIDER == 16
#define SPI_RATE _BV(SPR0)
#elif SPI_DIVIDER == 64
#define SPI_RATE _BV(SPR1)
#elif SPI_DIVIDER == 128
#define SPI_RATE (_BV(SPR1) | _BV(SPR0))
#else
#error "SPI_DIVIDER must be 4, 16, 64 or 128"
#endif

/*
 * Both kinds of register shift on a rising edge. So bits go out on the falling edge before it (mode 3), and are
 * read on that falling edge too (mode 2): neither races the shift. The clock rests high in both modes.
 */
#define SPI_MODE_2 (_BV(SPE) | _BV(MSTR) | _BV(CPOL) | SPI_RATE)
#define SPI_MODE_3 (SPI_MODE_2 | _BV(CPHA))

enum { SS_PIN = 10, MOSI_PIN = 11, SCK_PIN = 13 };

INLINE void spi_start(void) {
  /* As an input, a low SS would take the SPI out of master mode. */
  registers_of(SS_PIN)[DIRECTIONS] |= bit_of(SS_PIN);
  gpio_make_output(MOSI_PIN, false);
  gpio_make_output(SCK_PIN, true);
}

INLINE uint8_t spi_exchange(uint8_t mode, uint8_t byte) {
  SPCR = mode;
  SPDR = byte;
  loop_until_bit_is_set(SPSR, SPIF);
  return SPDR;
}

/* Both move bit 7 first. */
INLINE void spi_write(uint8_t byte) { spi_exchange(SPI_MODE_3, byte); }
INLINE uint8_t spi_read(void) { return spi_exchange(SPI_MODE_2, 0); }

#endif
