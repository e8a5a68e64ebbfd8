import { expect, test } from 'vitest';
import { emulatorOf, latencies, mesh, send } from './support.js';

const twoWay = (options: object) => mesh([2], { channels: 'token-exchange', ...options });

// The + port starts with the token, so only a packet that goes x- has to fetch it.
test.each([1, 2, 5])(
  'an output buffer hides two cycles of the round trip over a link of %i',
  async (delay) => {
    const lost = async (options: object) => {
      const [holding] = await latencies(twoWay({ delay, ...options }), [send([0], [1], 6)]);
      const [fetching] = await latencies(twoWay({ delay, ...options }), [send([1], [0], 6)]);
      return fetching - holding;
    };
    expect(await lost({})).toBe(2 * delay);
    expect(await lost({ outputBuffer: 8 })).toBe(2 * delay - 2);
  },
);

test('the smallest output buffer passes a flit a cycle', async () => {
  const [short, long] = await Promise.all(
    [1, 21].map((length) => latencies(twoWay({ outputBuffer: 2, buffer: 32 }), [send([0], [1], length)])),
  );
  expect(long[0] - short[0]).toBe(20);
});

test('the monitor sees flits fill an output buffer while the token is away', () => {
  const emulator = emulatorOf(twoWay({ outputBuffer: 3, delay: 16 }));
  const { network } = emulator;
  const job = network.design.steps.send({ from: 1, to: [0], data: [1n, 2n, 3n, 4n], extras: {} });
  emulator.queue(network.channels(1, 'inject')[0], job);
  emulator.run(() => emulator.tick === 25);
  const flits = (name: string) => emulator.inspect(1)!.find((buffer) => buffer.name === name)!.flits;
  expect(flits('x- output')).toEqual([0x200000n, 1n, 2n]);
  expect(flits('inject vc 0')).toEqual([3n, 0x100004n]);
  expect(emulator.waits()).toContainEqual(
    expect.objectContaining({ channel: network.channels(1, 'x-')[0], reason: 'its sender lacks the token' }),
  );
});
