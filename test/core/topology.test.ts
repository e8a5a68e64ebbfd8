import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Topology } from '../../src/core/topology.js';

test('offsets lead to the destination in as few hops as a breadth-first search finds', () => {
  const sizes = fc.array(fc.integer({ min: 1, max: 5 }), { minLength: 1, maxLength: 3 });
  fc.assert(
    fc.property(fc.constantFrom('mesh', 'torus'), sizes, fc.nat(), fc.nat(), (kind, size, a, b) => {
      const topology = new Topology(kind, size);
      const [from, to] = [a % topology.nodes, b % topology.nodes];
      const hops = new Map([[from, 0]]);
      for (const [node, count] of hops) {
        for (let direction = 0; direction < 2 * size.length; direction++) {
          const next = topology.neighbour(node, direction);
          if (next >= 0 && !hops.has(next)) hops.set(next, count + 1);
        }
      }
      let [node, taken] = [from, 0];
      size.forEach((_, dimension) => {
        const offset = topology.offset(from, to, dimension);
        for (let i = 0; i < Math.abs(offset); i++, taken++)
          node = topology.neighbour(node, 2 * dimension + Number(offset < 0));
      });
      expect([node, taken]).toEqual([to, hops.get(to)]);
      expect(topology.locate(topology.name(to))).toBe(to);
    }),
  );
});

test('a mesh has edges, a torus wraps, and a half-way tie goes +', () => {
  const [mesh, torus] = (['mesh', 'torus'] as const).map((kind) => new Topology(kind, [4, 3]));
  expect([0, 1, 2, 3].map((direction) => mesh.neighbour(0, direction))).toEqual([1, -1, 4, -1]);
  expect([0, 1, 2, 3].map((direction) => torus.neighbour(0, direction))).toEqual([1, 3, 4, 8]);
  expect([torus.offset(0, 2, 0), torus.offset(2, 0, 0), torus.offset(0, 3, 0)]).toEqual([2, 2, -1]);
});
