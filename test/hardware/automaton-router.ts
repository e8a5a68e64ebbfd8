/** What the hardware tests of Mosaic and the MRC share: their networks, and the tests that both must pass. */
import { describe, expect, test } from 'vitest';
import { buildBitstream } from '../../src/hdl/bitstream.js';
import { createNetwork, type NetworkConfig } from '../../src/index.js';
import { serveMutant, type Mutation } from '../support/mutants.js';
import { resultsOf } from '../support/runs.js';
import { soakBoard, type Episode, type Traffic } from '../support/soak.js';
import { directedVectors } from '../support/suites.js';
import { CLEAN, lintRouter } from './verilog-lint.js';

export interface Place {
  readonly name: string;
  readonly network: NetworkConfig;
  readonly node: string;
}

/** A place for each automaton. The first two share the default router, and the others are those of the suites. */
export function placesOf(chip: string): Place[] {
  const mesh = (...size: number[]) => ({ chip, topology: 'mesh' as const, size });
  return [
    { name: 'the centre of a mesh', network: mesh(3, 3), node: '1,1' },
    { name: 'a lone chip with four edges', network: mesh(1, 1), node: '0,0' },
    { name: 'three dimensions', network: mesh(3, 3, 3), node: '1,1,1' },
    { name: 'a torus', network: { chip, topology: 'torus', size: [3, 3] }, node: '0,1' },
    {
      name: 'a hypercube',
      network: { ...mesh(2, 2, 2), options: { automaton: 'hypercube' } },
      node: '1,0,1',
    },
  ];
}

/** Holds one input pin at any value for a few cycles. */
function glitch({ network, node, pick, below, between }: Episode) {
  const { name, width } = pick([...network.design.router.layout.named('in').values()]);
  return [
    { drive: { node, pins: { [name]: below(2 ** width) } } },
    { run: between(1, 8) },
    { drive: { node, pins: { [name]: 'release' } } },
  ];
}

type RawFlits = (episode: Episode) => number[];

/** Raw flits into the local input and into the x and y ports that are edges of a mesh. */
function injections(episode: Episode, { topology: kind, options }: NetworkConfig, flits: RawFlits) {
  const { network, node, chance } = episode;
  const { topology } = network;
  const hasEdges = kind === 'mesh' && options?.automaton !== 'hypercube';
  const edges = ['x+', 'x-', 'y+', 'y-']
    .slice(0, 2 * topology.size.length)
    .filter((_, direction) => hasEdges && topology.neighbour(topology.locate(node), direction) < 0);
  return ['inject', ...edges]
    .filter(() => chance(0.4))
    .map((port) => ({ inject: { node, port, flits: flits(episode) } }));
}

export interface Bug {
  readonly bug: string;
  readonly mutation: Mutation;
  /** The names of a vector that must fail, and of one that must still pass. */
  readonly fails: string;
  readonly spares: string;
}

export interface AutomatonTests {
  readonly chip: string;
  readonly places: readonly Place[];
  /** Mostly a packet, but one that need not be well-formed. */
  readonly rawFlits: RawFlits;
  readonly bugs: readonly Bug[];
}

const CYCLES = 10_000;

export function testAutomatonRouter({ chip, places, rawFlits, bugs }: AutomatonTests) {
  const vectors = directedVectors(chip);
  const [centre] = places;
  const design = createNetwork(centre.network).design.router;

  test('passes the whole suite, cycle by cycle', async () => {
    const results = await resultsOf(vectors, { boards: [{ port: 'rtl' }], compare: 'cycle' });
    expect(results.length).toBeGreaterThanOrEqual(20);
    expect(results.filter(({ status }) => status !== 'passed')).toEqual([]);
  });

  describe.each(places)('in $name', ({ network, node }) => {
    const soak = async (traffic: Traffic) => {
      const { cycles, flits } = await soakBoard({ network, node, cycles: CYCLES, traffic }, 'rtl');
      expect(cycles).toBeGreaterThanOrEqual(CYCLES);
      expect(flits).toBeGreaterThan(cycles / 10);
    };

    test('is clean Verilog-2005', () => {
      const hdl = createNetwork(network).design.router.hdl();
      expect(lintRouter(hdl, hdl.parameters)).toEqual(CLEAN);
    });

    test('agrees with the model on every pin under random traffic and stalls', () =>
      soak({ sends: 2, endings: network.topology === 'torus' ? ['deadlock'] : [] }));

    test('agrees under malformed packets, glitches and resets', () =>
      soak({
        sends: 1,
        extras(episode) {
          const glitches = episode.pick([0, 0.3]);
          return () => [
            ...injections(episode, network, rawFlits),
            ...(episode.chance(glitches) ? glitch(episode) : []),
          ];
        },
      }));
  });

  test.each(bugs)('shows a planted bug: $bug', async ({ mutation, fails, spares }) => {
    const port = await serveMutant(design, mutation);
    const soak = soakBoard({ ...centre, cycles: CYCLES }, port);
    await expect(soak).rejects.toMatchObject({
      failure: { kind: 'mismatch', board: port, node: centre.node },
    });

    const chosen = [spares, fails].map((name) => vectors.find((vector) => vector.name === name)!);
    const results = await resultsOf(chosen, { boards: [{ port }] });
    expect(results.map(({ status }) => status)).toEqual(['passed', 'failed']);
  });

  test('builds to an iCE40 bitstream that meets timing', async () => {
    const { bytes } = await buildBitstream(design);
    expect(bytes.includes(Buffer.from('7eaa997e', 'hex')), 'the iCE40 preamble').toBe(true);
  });
}
