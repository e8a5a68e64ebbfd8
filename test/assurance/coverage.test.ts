import { describe, expect, test } from 'vitest';
import { Coverage } from '../../src/assurance/coverage.js';
import { generateVectors } from '../../src/assurance/generate.js';
import { Recording } from '../../src/assurance/recording.js';
import { recordSuites } from '../../src/assurance/router-suites.js';
import { joinBits } from '../../src/cli/suite-setup.js';
import { createNetwork, parseVector, type NetworkConfig, type Vector } from '../../src/index.js';
import { Bench } from '../../src/run/bench.js';
import { middleRouter } from '../../src/run/netlist-nodes.js';
import { resultsOf, vectorOf } from '../support/runs.js';

const mesh = (chip: string) => ({ chip, topology: 'mesh', size: [3, 3] }) as const;
const END = [{ run: 'idle' }, { expect: { node: [0, 0], received: [] } }];
const send = (from: number[], to: number[], ...data: number[]) => ({ send: { from, to, data } });
const record = (vector: Vector) => Recording.of(vector, new Bench());
const covered = async (network: object, ...steps: object[]) =>
  new Coverage().gain(await record(vectorOf(network, [...steps, ...END], [1, 1])));
const ofKind = (kind: string, points: string[]) =>
  points.flatMap((point) => (point.startsWith(`${kind} `) ? point.slice(kind.length + 1) : []));

describe('coverage', () => {
  test('credits one packet with its ports and its turn alone', async () => {
    const points = await covered(mesh('mosaic'), send([0, 1], [1, 2], 5));
    expect(ofKind('ports', points).sort()).toEqual(['x- in', 'y+ out']);
    expect(ofKind('turns', points)).toEqual(['x- to y+']);
    expect(ofKind('blocked', points)).toEqual([]);
    expect(ofKind('pins', points).filter((pin) => /^(ym|xp|eject|inject)_data/.test(pin))).toEqual([]);
  });

  test('credits no turn that equal payloads leave in doubt', async () => {
    const crossing = [send([0, 1], [2, 1], 5), send([1, 0], [1, 2], 5)];
    expect(ofKind('turns', await covered(mesh('starp'), ...crossing))).toEqual([]);
  });

  test.each([mesh('starp'), mesh('mosaic'), mesh('mrc'), { ...mesh('trc'), topology: 'torus' }])(
    'counts a stall only if it holds a flit up: $chip',
    async (network) => {
      const stall = { stall: { node: [1, 1], port: 'x+', cycles: 60 } };
      const packet = send([1, 1], [2, 1], 5);
      const blocked = async (...steps: object[]) =>
        ofKind('blocked', await covered(network, ...steps)).join();
      expect(await blocked(stall, packet)).toContain('x+ out');
      expect(await blocked(stall, { run: 100 }, packet)).toBe('');
    },
  );

  test('sees a channel run out of credits, but not one that only has a slow sender', async () => {
    const packet = send([0, 1], [2, 1], ...Array<number>(30).fill(5));
    const blocked = async (x: number) => {
      const stall = { stall: { node: [x, 1], port: 'x+', cycles: 60 } };
      return ofKind('blocked', await covered(mesh('vc'), packet, { run: 12 }, stall));
    };
    expect(await blocked(1)).toEqual(['x+ out vc 0']);
    expect(await blocked(0)).toEqual([]);
  });

  test('lists only the turns of dimension order', async () => {
    const torus = { chip: 'trc', topology: 'torus', size: [3, 3] };
    const { turns, vcs } = new Coverage([await record(vectorOf(torus, END, [1, 1]))]).report();
    const onward = { inject: 'x+ y+ eject', 'x-': 'x+ y+ eject', 'y-': 'y+ eject' };
    const expected = Object.entries(onward).flatMap(([from, to]) =>
      to.split(' ').map((port) => `${from} to ${port}`),
    );
    expect(turns.holes.sort()).toEqual(expected.sort());
    expect(vcs).toMatchObject({ covered: 0, total: 8 });
  });

  test.each([
    [mesh('starp'), 'ROUT 500\nLSRI 2 00', ['ROUT SW_reset', 'LSRI 2']],
    [{ chip: 't3e', topology: 'torus', size: [2, 2] }, 'WRITE CONTROL 0\nWAIT 2', ['WRITE', 'WAIT']],
  ])('counts the instructions of the node under test alone', async (network, text, names) => {
    const at = async (node: number[]) =>
      ofKind('instructions', await covered(network, { program: { node, text } }));
    expect(await at([1, 1])).toEqual(names);
    expect(await at([0, 1])).toEqual([]);
  });

  test('refuses a suite that fails', async () => {
    const wrong = vectorOf(mesh('starp'), [send([1, 0], [0, 0], 1), ...END]);
    await expect(recordSuites([wrong], new Bench())).rejects.toThrow(/must pass first/);
  });

  test('prints neighbouring bits as ranges', () => {
    expect(joinBits(['a[0]', 'a[1]', 'a[3]', 'b[4]', 'c'])).toEqual(['a[1:0]', 'a[3]', 'b[4]', 'c']);
  });
});

describe('generate', () => {
  const config: NetworkConfig = { chip: 'mosaic', topology: 'torus', size: [3, 3] };
  const network = createNetwork(config);
  const plan = { network, config, file: 'a.yaml', node: middleRouter(network), seed: 1, patience: 20 };
  const generate = (more = {}) => generateVectors({ ...plan, existing: [], ...more }, new Bench());

  test('closes the holes that packets can, repeats with its seed, and adds nothing to a full suite', async () => {
    const { texts, coverage } = await generate();
    const vectors = texts.map((text) => parseVector(text));
    const existing = await Promise.all(vectors.map(record));
    expect(new Coverage(existing).report()).toEqual(coverage);
    expect([coverage.ports, coverage.turns, coverage.blocked].flatMap(({ holes }) => holes)).toEqual([]);
    expect(coverage.pins.holes).toEqual(['reset']);
    expect((await resultsOf(vectors)).map(({ status }) => status)).toEqual(texts.map(() => 'passed'));
    expect((await generate({ existing, patience: 5 })).texts).toEqual([]);

    const short = async (seed: number) => (await generate({ seed, patience: 1 })).texts;
    const first = await short(2);
    expect(await short(2)).toEqual(first);
    expect(await short(3)).not.toEqual(first);
  });
});
