import fc from 'fast-check';
import { expect, test } from 'vitest';
import { findCycle } from '../../src/core/deadlock.js';

const waitsOf = (graph: number[][]) => graph.map((on, channel) => ({ channel, node: 0, on, reason: '' }));

test('a cycle is found exactly when peeling off free channels leaves some', () => {
  fc.assert(
    fc.property(fc.array(fc.array(fc.nat(11), { maxLength: 2 }), { maxLength: 10 }), (graph) => {
      const left = new Set(graph.keys());
      graph.forEach(() =>
        left.forEach((channel) => graph[channel].some((other) => left.has(other)) || left.delete(channel)),
      );
      const cycle = findCycle(waitsOf(graph));
      expect(cycle !== undefined).toBe(left.size > 0);
      cycle?.forEach((wait, i) => expect(wait.on).toContain(cycle[(i + 1) % cycle.length].channel));
    }),
    { numRuns: 500 },
  );
});

test('a ring may be longer than the call stack is deep', () => {
  expect(findCycle(waitsOf(Array.from({ length: 50_000 }, (_, i) => [(i + 1) % 50_000])))).toHaveLength(
    50_000,
  );
});
