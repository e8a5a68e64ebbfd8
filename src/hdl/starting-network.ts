/** The network file that `wrap` writes beside chip.yaml. */
import { unlessBadInput } from '../base/errors.js';
import { createNetwork } from '../chips/registry.js';
import type { Chip } from '../core/network.js';

const SHAPES = [
  { topology: 'mesh', size: [3, 3] },
  { topology: 'torus', size: [3, 3] },
  { topology: 'mesh', size: [3] },
  { topology: 'mesh', size: [1, 1] },
] as const;

const textOf = ({ topology, size }: (typeof SHAPES)[number], hasNetlist: boolean): string =>
  `chip: chip.yaml\ntopology: ${topology}\nsize: [${size.join(', ')}]\n${hasNetlist ? 'routers: rtl\n' : ''}`;

/** The largest of a few small networks that the design's channels can form, if they can form any. */
export function startingNetwork(chip: Chip, hasNetlist: boolean): string | undefined {
  const shape = SHAPES.find((each) =>
    unlessBadInput(() => createNetwork({ chip: chip.name, ...each }, () => chip)),
  );
  return shape && textOf(shape, hasNetlist);
}

/** Whether a file is one of those, so that nothing of the user's is lost if it is replaced. */
export const isStartingNetwork = (text: string): boolean =>
  SHAPES.some((shape) => [true, false].some((hasNetlist) => text === textOf(shape, hasNetlist)));
