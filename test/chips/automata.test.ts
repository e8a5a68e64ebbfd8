import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { findChip } from '../../src/chips/registry.js';
import { Emulator } from '../../src/core/emulator.js';
import { createNetwork, runTraffic, type NetworkConfig } from '../../src/index.js';
import { totalsOf } from '../papers/figure.js';
import { blindVector, failureOf, IDLE, mesh, watch, type Config } from '../support/automata.js';
import { collect } from '../support/runs.js';

const long = Array(6).fill(0x5a);

describe.each(['mosaic', 'mrc'])('%s automata', (chip) => {
  const torus = (size: number[]) => ({ ...mesh(chip, size), topology: 'torus' });
  const hypercube = (n: number) => mesh(chip, Array(n).fill(2), { automaton: 'hypercube' });
  const lone = (network: Config) => ({ ...network, size: [1, 1], loopback: true });

  test('a packet takes the dimension-order route of its automaton, and no other link', async () => {
    const kinds = fc.constantFrom('mesh', 'torus', 'hypercube');
    const axes = fc.array(fc.tuple(fc.integer({ min: 1, max: 4 }), fc.nat(), fc.nat()), {
      minLength: 1,
      maxLength: 4,
    });
    const property = fc.asyncProperty(kinds, axes, async (kind, axes) => {
      const size = axes.map(([side]) => (kind === 'hypercube' ? 2 : side));
      const [from, to] = [1, 2].map((i) => axes.map((axis, d) => axis[i] % size[d]));
      const config =
        kind === 'mesh' ? mesh(chip, size) : kind === 'torus' ? torus(size) : hypercube(size.length);
      const route = [`${from} inject`];
      const place = [...from];
      for (let d = 0; d < size.length; d++) {
        while (place[d] !== to[d]) {
          const step = kind === 'torus' ? 1 : Math.sign(to[d] - place[d]);
          route.push(`${place} ${'xyzw'[d]}${step > 0 ? '+' : '-'}`);
          place[d] = (place[d] + step) % size[d];
        }
      }
      const network = createNetwork(config as NetworkConfig);
      const emulator = new Emulator(network);
      const [source, target] = [from, to].map((node) => network.topology.locate(node));
      const job = network.design.steps.send({ from: source, to: [target], data: [7n], extras: {} });
      emulator.queue(network.channels(source, 'inject')[0], job);
      const channels = emulator.run(() => emulator.tick === 200).flits.filter((_, i) => i % 3 === 1);
      expect([...new Set(channels)].map((channel) => network.channelLabel(channel))).toEqual([
        ...route,
        `${to} eject`,
      ]);
    });
    await fc.assert(property, { numRuns: 40 });
  });

  test.each([
    ['a 3-D mesh', mesh(chip, [3, 2, 2])],
    ['a hypercube', hypercube(3)],
  ])('%s delivers all of a saturating load', async (_, config) => {
    const { packets } = await totalsOf(createNetwork(config as NetworkConfig), { load: 1, cycles: 150 });
    expect(packets.delivered).toBe(packets.sent);
    expect(packets.sent).toBeGreaterThan(30);
  });

  test('a merge serves its three inputs in turn', async () => {
    const sends = [0, 1, 2].flatMap((x) =>
      [0, 1].map(() => ({ send: { from: [x], to: [1], data: [x, ...long] } })),
    );
    const { deliveries } = await watch(mesh(chip, [3]), [...sends, IDLE]);
    // The host's packet is first there; then come the + track and the - track.
    expect(deliveries.map(({ payload }) => payload[0])).toEqual([1, 0, 2, 1, 0, 2]);
  });

  test('a torus deadlocks, and the report names the ring', async () => {
    const sends = [0, 1, 2].map((y) => ({ send: { from: [0, y], to: [1, (y + 2) % 3], data: long } }));
    const failure = await failureOf(torus([2, 3]), [...sends, IDLE]);
    expect(failure.kind).toBe('deadlock');
    expect(failure.details.map((line: string) => line.split(':')[0]).sort()).toEqual([
      '1,0 y+ waits for 1,1 y+',
      '1,1 y+ waits for 1,2 y+',
      '1,2 y+ waits for 1,0 y+',
    ]);
    const { error } = await collect(
      runTraffic(createNetwork(torus([4, 4]) as NetworkConfig), { load: 1, cycles: 500 }),
    );
    expect(error.failure.kind).toBe('deadlock');
  });

  test.each([
    [mesh(chip, []), [-1, 1], ['x-', 'y+']],
    [torus([]), [0, 1], ['y+']],
    [hypercube(2), [1, 1], ['x+', 'y+']],
  ])('loop-back returns a packet through the ports of its offset: %#', async (network, offset, ports) => {
    const send = { from: [0, 0], to: [0, 0], data: long, offset };
    const { on, deliveries } = await watch(lone(network), [{ send }, IDLE]);
    expect(['x+', 'x-', 'y+', 'y-'].filter((port) => on(`0,0 ${port}`).length > 0)).toEqual(ports);
    expect(deliveries.map(({ payload }) => payload)).toEqual([long]);
  });

  test('a looped-back packet that meets itself is a deadlock', async () => {
    const send = { from: [0, 0], to: [0, 0], data: long, offset: [2, 0] };
    const failure = await failureOf(lone(mesh(chip, [])), [{ send }, IDLE]);
    expect(failure.details).toEqual([expect.stringContaining('0,0 x+ waits for 0,0 x+')]);
  });

  test('stalls anywhere, at any time, change no flit on any channel', async () => {
    const channels = ['0,0 inject', '0,0 x+', '1,0 x+', '2,0 y+', '2,1 eject'];
    const send = { send: { from: [0, 0], to: [2, 1], data: [0x1b, 0xe4] } };
    const flitsWith = async (steps: object[]) => {
      const { on } = await watch(mesh(chip, [3, 2]), [send, send, ...steps, IDLE]);
      return channels.map((channel) => on(channel).map(({ value }) => value));
    };
    const unstalled = await flitsWith([]);
    const stall = fc.tuple(
      fc.constantFrom(...channels),
      fc.integer({ min: 1, max: 90 }),
      fc.integer({ min: 1, max: 12 }),
    );
    const property = fc.asyncProperty(fc.array(stall, { minLength: 1, maxLength: 6 }), async (stalls) => {
      const steps = stalls.flatMap(([channel, cycles, run]) => {
        const [node, port] = channel.split(' ');
        return [{ stall: { node, port, cycles } }, { run }];
      });
      expect(await flitsWith(steps)).toEqual(unstalled);
    });
    await fc.assert(property, { numRuns: 15 });
  });

  test('the monitor sees a held-up packet, and who waits behind it', () => {
    const network = createNetwork(mesh(chip, [3]) as NetworkConfig);
    const emulator = new Emulator(network);
    const [eject] = network.channels(1, 'eject');
    emulator.stall(eject, 1000);
    for (const from of [0, 2]) {
      const job = network.design.steps.send({ from, to: [1], data: long.map(BigInt), extras: {} });
      emulator.queue(network.channels(from, 'inject')[0], job);
    }
    emulator.run(() => emulator.tick === 100);
    const buffers = emulator.inspect(1)!;
    expect(buffers.map(({ name, connection }) => `${name}:${connection}`)).toEqual([
      'x-:eject',
      'x+:waits for eject',
      'inject:',
    ]);
    expect(buffers[0].flits).toHaveLength(buffers[0].capacity);
    expect([0, 2].map((lane) => network.design.handshake(lane, emulator.pins(2)).blocked)).toEqual([
      false,
      true,
    ]);
    expect(emulator.waits()).toContainEqual(
      expect.objectContaining({ channel: eject, reason: 'it is stalled' }),
    );
  });

  test('each shape has pins of its own, so a wrong board is refused', () => {
    const shapes = [{}, { dimensions: 3 }, { automaton: 'torus' }, { automaton: 'hypercube' }];
    const hashes = shapes.map((options) => findChip(chip).router(options).layout.hash);
    const networks = [mesh(chip, [2, 2]), mesh(chip, [2, 2, 2]), torus([2, 2]), hypercube(2)];
    expect(new Set(hashes).size).toBe(4);
    expect(networks.map((config) => createNetwork(config as NetworkConfig).layout.hash)).toEqual(hashes);
  });

  const send = (extras: object) => [{ send: { from: [0, 0], to: [0, 0], data: [1], ...extras } }, IDLE];
  test.each([
    [mesh(chip, [2, 2], { dimensions: 3 }), [], 'size has 2 dimensions, not 3'],
    [mesh(chip, [2, 2], { automaton: 'torus' }), [], 'a mesh cannot be built of torus automata'],
    [mesh(chip, [2, 3], { automaton: 'hypercube' }), [], 'a hypercube has 2 nodes'],
    [mesh(chip, [40_000]), [], 'a header reaches'],
    [mesh(chip, [60, 60, 60]), [], 'at most 65536 nodes'],
    [mesh(chip, [2, 2]), send({ offset: [1, 0] }), 'offset needs a network with loopback'],
    [mesh(chip, [2, 2]), send({ data: [] }), 'at least one'],
    [mesh(chip, [2, 2]), send({ to: ['0,1', '1,0'] }), 'no multicast'],
    [lone(torus([])), send({ offset: [0, -1] }), 'not -1'],
    [lone(torus([])), send({ offset: [1] }), 'offset needs 2 numbers'],
    [hypercube(2), [{ inject: { node: [0, 0], port: 'x-', flits: [7] } }], 'unknown edge port'],
  ])('bad input is refused: %#', (network, steps, message) => {
    expect(() => blindVector(network, steps)).toThrow(message);
  });
});
