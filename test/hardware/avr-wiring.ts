/** The two circuits of docs/firmware.md, between an Uno and a modelled router. Pin numbers are typed from that page. */
import {
  AVRIOPort,
  AVRSPI,
  PinState,
  portBConfig,
  portCConfig,
  portDConfig,
  spiConfig,
  type CPU,
} from 'avr8js';
import type { WiredRouter } from '../board/firmware/support.js';
import { HERTZ } from './avr-board.js';

const [CLOCK, ENABLE, LOAD, LATCH, MOSI, SCK] = [2, 8, 9, 10, 11, 13];
const FIRST_WIRE = 3;

/** The Uno's pins by their numbers. */
function header(cpu: CPU) {
  const [d, b, c] = [portDConfig, portBConfig, portCConfig].map((config) => new AVRIOPort(cpu, config));
  const pins = [d, b, c].flatMap((port) =>
    Array.from({ length: port === d ? 8 : 6 }, (_, bit) => ({ port, bit })),
  );
  const state = (pin: number) => pins[pin].port.pinState(pins[pin].bit);
  return {
    state,
    driven: (pin: number) => state(pin) === PinState.High || state(pin) === PinState.Low,
    set: (pin: number, high: boolean) => pins[pin].port.setPin(pins[pin].bit, high),
    onChange(pin: number, to: PinState, act: () => void) {
      let before = state(pin);
      pins[pin].port.addListener(() => {
        const [last, now] = [before, (before = state(pin))];
        if (now === to && last !== to) act();
      });
    },
  };
}

function wiresOf({ design: { layout } }: WiredRouter) {
  return layout.pins.flatMap((pin) =>
    Array.from({ length: pin.width }, (_, i) => {
      const bit = layout.imageBit(pin) + i;
      return { direction: pin.direction, byte: bit >> 3, mask: 1 << (bit & 7) };
    }),
  );
}

/** 74HC595s and 74HC165s. Element n of an array is register n, with A as bit 0; both kinds shift from A to H. */
export function shiftRegisters(router: WiredRouter) {
  return (cpu: CPU) => {
    const pins = header(cpu);
    const { inputs, outputs } = router.design.layout;
    // They power up with anything in them.
    const shifted = new Uint8Array(inputs.bytes).fill(0x5a);
    const latched = shifted.slice();
    const loaded = new Uint8Array(outputs.bytes);
    // Legs with no pin on them float high.
    const unconnected = new Uint8Array(outputs.bytes).fill(0xff);
    for (const { direction, byte, mask } of wiresOf(router))
      if (direction === 'out') unconnected[byte] &= ~mask;

    pins.onChange(LATCH, PinState.High, () => latched.set(shifted));
    pins.onChange(LOAD, PinState.Low, () =>
      loaded.set(router.outputs.map((byte, i) => byte | unconnected[i])),
    );
    pins.onChange(ENABLE, PinState.Low, () => {
      if (latched.some((byte) => byte !== 0))
        throw new Error('the 74HC595s were enabled before being cleared');
    });
    pins.onChange(CLOCK, PinState.High, () => {
      if (pins.state(ENABLE) !== PinState.Low)
        throw new Error("a clock edge came while the router's inputs floated");
      router.clock(latched);
    });

    // avr8js moves SPI data a byte at a time, so the edges are judged by the mode. Modes 0 and 3 hold MOSI steady
    // over a rising edge. Mode 2 alone reads MISO half a period before the edge that changes it.
    const spi = new AVRSPI(cpu, spiConfig, HERTZ);
    spi.onByte = (byte) => {
      // CPOL, then CPHA. avr8js's `spiMode` has them the other way round.
      const mode = (cpu.data[spiConfig.SPCR] >> 2) & 3;
      const wired = spi.isMaster && pins.driven(MOSI) && pins.driven(SCK) && spi.dataOrder === 'msbFirst';
      const shifting = pins.state(LOAD) === PinState.High;
      const answer = wired && shifting && mode === 2 ? loaded[0] : 0xff;
      shifted.copyWithin(1, 0)[0] = wired && [0, 3].includes(mode) ? byte : 0xff;
      loaded.copyWithin(0, 1)[loaded.length - 1] = 0;
      cpu.addClockEvent(() => spi.completeTransfer(answer), spi.transferCycles);
    };
  };
}

/** A pin for each wire, from D3 up: the router's inputs, then its outputs. */
export function directPins(router: WiredRouter) {
  return (cpu: CPU) => {
    const pins = header(cpu);
    const { layout } = router.design;
    const wires = wiresOf(router).map((wire, i) => ({ ...wire, pin: FIRST_WIRE + i }));
    const show = () => {
      for (const { direction, byte, mask, pin } of wires)
        if (direction === 'out') pins.set(pin, (router.outputs[byte] & mask) !== 0);
    };
    show();
    pins.onChange(CLOCK, PinState.High, () => {
      const inputs = new Uint8Array(layout.inputs.bytes);
      for (const { direction, byte, mask, pin } of wires) {
        if (direction === 'in' ? !pins.driven(pin) : pins.state(pin) !== PinState.Input)
          throw new Error(`pin ${pin} points the wrong way`);
        if (pins.state(pin) === PinState.High) inputs[byte] |= mask;
      }
      router.clock(inputs);
      show();
    });
  };
}
