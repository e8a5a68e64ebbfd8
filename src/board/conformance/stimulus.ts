import { createNetwork } from '../../chips/registry.js';
import type { RouterDesign } from '../../core/chip.js';
import { Emulator } from '../../core/emulator.js';
import { createPattern } from '../../traffic/patterns.js';
import { BernoulliSource } from '../../traffic/source.js';

/**
 * Input images that keep a router's outputs changing from reset on: those of a node in a busy network. Being legal
 * traffic, they never make a packaged chip and its board drive one wire.
 */
export function busyInputs(design: RouterDesign, ticks: number): Uint8Array[] {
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
