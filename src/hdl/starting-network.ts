/** The network file that `wrap` writes beside chip.yaml. */
import { unlessBadInput } from '../base/errors.js';
import { createNetwork } from '../chips/registry.js';
import type { Chip, Network } from '../core/network.js';

const SHAPES = [
  { topology: 'mesh', size: [3, 3] },
  { topology: 'torus', size: [3, 3] },
  { topology: 'mesh', size: [3] },
  { topology: 'torus', size: [3] },
  { topology: 'mesh', size: [2, 2] },
  { topology: 'mesh', size: [1, 1] },
] as const;
type Shape = (typeof SHAPES)[number];

const middleOf = (size: readonly number[]): number[] => size.map((side) => side >> 1);

/** What makes its nodes the Verilog, or else leaves one router alone, or nothing. */
const endings = ({ size }: Shape): string[] => [
  'routers: rtl\n',
  `alone: [${middleOf(size).join(', ')}]\n`,
  '',
];

const textOf = ({ topology, size }: Shape, ending: string): string =>
  `chip: chip.yaml\ntopology: ${topology}\nsize: [${size.join(', ')}]\n${ending}`;

function networkIn(chip: Chip, shape: Shape, alone?: readonly number[]): Network | undefined {
  return unlessBadInput(() =>
    createNetwork({ chip: chip.name, ...shape, ...(alone && { alone }) }, () => chip),
  );
}

/** The largest of a few small networks that the design's channels can form, if they can form any. */
export function startingNetwork(chip: Chip, hasNetlist: boolean): string | undefined {
  const shape = SHAPES.find((each) => networkIn(chip, each));
  if (!shape) return undefined;
  const [rtl, alone, plain] = endings(shape);
  return textOf(shape, hasNetlist ? rtl : networkIn(chip, shape)?.design.hasStandIns ? plain : alone);
}

/** The middle router of that network, or the first one in x, alone. Throws an `InputError` that says why, if there is no such network. */
export function loneRouter(chip: Chip, atEdge = false): Network {
  const shape = SHAPES.find((each) => networkIn(chip, each)) ?? SHAPES[0];
  return createNetwork(
    { chip: chip.name, ...shape, alone: atEdge ? middleOf(shape.size).with(0, 0) : middleOf(shape.size) },
    () => chip,
  );
}

/** Whether a file is one of those, so that nothing of the user's is lost if it is replaced. */
export const isStartingNetwork = (text: string): boolean =>
  SHAPES.some((shape) => endings(shape).some((ending) => text === textOf(shape, ending)));
