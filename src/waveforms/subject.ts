/** Works out which chip and network a waveform was recorded from. */
import { InputError, unlessBadInput } from '../base/errors.js';
import { createNetwork, findChip, wrappedChip } from '../chips/registry.js';
import type { NetworkConfig, RouterDesign } from '../core/chip.js';
import type { Chip, Network } from '../core/network.js';
import type { ExportNote } from './export-note.js';

/** What `--chip` and `--option` name. */
export interface NamedChip {
  readonly chip: Chip;
  readonly design: RouterDesign;
}

/**
 * The network of flitrig's own VCD, unless another chip was named. Opening a VCD never reads a file that it names,
 * so a model in code must be named again.
 */
export function exportedNetwork(file: string, note: ExportNote, named?: NamedChip): Network | undefined {
  const { network, description } = note;
  if (named && named.chip.name !== network.chip) return undefined;
  if (!named && description === null)
    throw new InputError(`it does not hold the model of ${network.chip}; give --chip`, { file });
  try {
    return createNetwork(
      { ...network, nodes: undefined },
      (name) => named?.chip ?? (description ? wrappedChip(description) : findChip(name)),
    );
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(`its network cannot be read: ${error.reason}`, { file });
  }
}

/** One router by itself or, for a chip that cannot stand alone, as the first router of `around`. */
export function loneNetwork({ chip, design }: NamedChip, around = design.sampleNetwork): Network {
  const { topology, size, options } = around;
  const shapes: Pick<NetworkConfig, 'topology' | 'size'>[] = [
    { topology: 'mesh', size: [1, 1] },
    { topology, size: size.map(() => 1) },
  ];
  for (const shape of shapes) {
    const network = unlessBadInput(() => createNetwork({ chip: chip.name, ...shape, options }, () => chip));
    if (!network) continue;
    const { nodes, firstRouter } = network.topology;
    if (nodes > firstRouter && network.layout.hash === design.layout.hash) return network;
  }
  return createNetwork(around, () => chip);
}

export function chipOf({ chip, design }: Network): NamedChip {
  return { chip, design: design.router };
}
