import { createNetwork } from '../../chips/registry.js';
import type { RouterDesign } from '../../core/chip.js';
import { Emulator } from '../../core/emulator.js';
import { writePin } from '../../core/pins.js';
import { mix } from '../../core/random.js';
import { createPattern } from '../../traffic/patterns.js';
import { BernoulliSource } from '../../traffic/source.js';

/**
 * Input images that keep a router's outputs changing from reset on: those of a node in a busy network. Being legal
 * traffic, they never make a packaged chip and its board drive one wire.
 */
export function busyInputs(design: RouterDesign, ticks: number): Uint8Array[] {
  if (design.wrapped) return randomInputs(design, ticks);
  const network = createNetwork(design.sampleNetwork);
  const length = network.design.packets.length();
  const settings = {
    pattern: createPattern('uniform', network.topology),
    load: 0.5,
    length,
    cycles: Infinity,
    seed: 1,
  };
  const emulator = new Emulator(network, (state) => new BernoulliSource(network, settings, state));
  return Array.from({ length: ticks }, () => {
    const image = new Uint8Array(design.layout.inputs.bytes);
    emulator.wire();
    design.layout.inputs.pack(emulator.pins(network.topology.firstRouter), image);
    emulator.clock();
    return image;
  });
}

/** Seeded noise on every input but reset, and with no inout port driven. */
function randomInputs(design: RouterDesign, ticks: number): Uint8Array[] {
  const { layout, reset } = design;
  const enables = design.hdl().inouts?.map(({ enable }) => enable) ?? [];
  return Array.from({ length: ticks }, (_, tick) => {
    const pins = new Int32Array(layout.words).map((_, word) => mix(tick, word));
    for (const pin of layout.named('in').values()) {
      if (pin.name === reset.pin || enables.includes(pin.name))
        writePin(pin, BigInt(pin.name === reset.pin && reset.level === 0), pins);
    }
    const image = new Uint8Array(layout.inputs.bytes);
    layout.inputs.pack(pins, image);
    return image;
  });
}
