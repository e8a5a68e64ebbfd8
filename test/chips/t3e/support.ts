import { lastValueFrom, tap } from 'rxjs';
import { createNetwork, runTraffic, statistics, type TrafficOptions } from '../../../src/index.js';
import { vectorOf } from '../../support/runs.js';

export const configOf = (size: number[], options = {}) =>
  ({ chip: 't3e', topology: 'torus', size, options }) as const;
export const t3eNetwork = (size: number[], options = {}) => createNetwork(configOf(size, options));
export const t3eVector = (size: number[], steps: object[], options = {}, underTest?: number[]) =>
  vectorOf(configOf(size, options), steps, underTest);

export const IDLE = { run: 'idle' };
export const EIGHT = [1, 2, 3, 4, 5, 6, 7, 8];
export const program = (node: number[], ...lines: string[]) => ({
  program: { node, text: lines.join('\n') },
});

export const ROUTINGS = ['adaptive', 'ordered', 'deterministic'];

/** Fits any torus of at least 3×3×3. */
export const DAMAGE = {
  deadLinks: [
    { node: [0, 1, 0], port: 'x+' },
    { node: [2, 2, 1], port: 'y-' },
    { node: [1, 0, 2], port: 'z+' },
  ],
  deadNodes: [[1, 1, 1]],
};

/** Runs traffic, which must drain without loss, and counts the single-word puts that overtook one of their flow. */
export async function saturate(
  size: number[],
  options: object,
  traffic: TrafficOptions & { cycles: number },
) {
  const network = t3eNetwork(size, options);
  const latest = new Map<string, number>();
  let overtaken = 0;
  const run = runTraffic(network, { load: 1, ...traffic }).pipe(
    tap(({ deliveries }) => {
      // Only such a put is 4 flits long.
      for (const { node, sent } of deliveries) {
        if (!sent || sent.length !== 4) continue;
        const flow = `${sent.source} ${node}`;
        if (sent.number < (latest.get(flow) ?? 0)) overtaken++;
        else latest.set(flow, sent.number);
      }
    }),
    statistics(network, traffic.cycles),
  );
  return { ...(await lastValueFrom(run)), overtaken };
}
