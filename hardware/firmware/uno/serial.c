/*
 * USART0, with a ring in each direction. At 1 Mbaud a byte takes 160 cycles. Interrupts are never off for more than
 * a fraction of that, and the receive ring holds all that the host may send, so a busy core loses nothing.
 */
#include <avr/interrupt.h>
#include <avr/io.h>
#include <avr/sleep.h>

#include "hardware.h"
#include "room.h"

/* Per cent. 115200 baud is 2.1 % fast at 16 MHz. */
#define BAUD_TOL 3
#include <util/setbaud.h>

/* A ring is empty when its ends meet, so one place is never used. */
enum { RECEIVE_RING = REQUEST_ROOM + 1, SEND_RING = 64 };

static volatile uint8_t received[RECEIVE_RING];
static volatile uint16_t received_head, received_tail;
static volatile uint8_t unsent[SEND_RING];
static volatile uint8_t unsent_head, unsent_tail;

#define LISTENING (_BV(RXEN0) | _BV(TXEN0) | _BV(RXCIE0))

INLINE uint16_t after(uint16_t place) { return place == RECEIVE_RING - 1 ? 0 : place + 1; }

void serial_start(void) {
  UBRR0 = UBRR_VALUE;
  UCSR0A = USE_2X ? _BV(U2X0) : 0;
  UCSR0C = _BV(UCSZ01) | _BV(UCSZ00);
  UCSR0B = LISTENING;
  set_sleep_mode(SLEEP_MODE_IDLE);
  sleep_enable();
  sei();
}

/* Only noise can fill the ring. The byte is then dropped, and its frame fails the CRC. */
ISR(USART_RX_vect) {
  const uint16_t head = received_head;
  received[head] = UDR0;
  if (after(head) != received_tail) received_head = after(head);
}

uint8_t serial_read(void) {
  cli();
  const uint16_t tail = received_tail;
  while (received_head == tail) {
    /* The instruction after SEI runs before any interrupt, so a byte cannot slip in ahead of the sleep. */
    sei();
    sleep_cpu();
    /* Likewise, this lets a waiting interrupt in before CLI. */
    __asm__ volatile("nop");
    cli();
  }
  const uint8_t byte = received[tail];
  received_tail = after(tail);
  sei();
  return byte;
}

ISR(USART_UDRE_vect) {
  uint8_t tail = unsent_tail;
  UDR0 = unsent[tail];
  unsent_tail = tail = (tail + 1) & (SEND_RING - 1);
  if (tail == unsent_head) UCSR0B = LISTENING;
}

void serial_write(uint8_t byte) {
  const uint8_t head = unsent_head;
  const uint8_t next = (head + 1) & (SEND_RING - 1);
  while (next == unsent_tail) continue;
  unsent[head] = byte;
  /* Together, or the interrupt could empty the ring in between and then be enabled with nothing to send. */
  cli();
  unsent_head = next;
  UCSR0B = LISTENING | _BV(UDRIE0);
  sei();
}
