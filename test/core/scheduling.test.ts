import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Alarms } from '../../src/core/alarms.js';
import { NodeSet } from '../../src/core/node-set.js';
import { State } from '../../src/core/state.js';

test('a node set lists its members in order', () => {
  fc.assert(
    fc.property(fc.array(fc.nat(4999)), (members) => {
      const set = new NodeSet(5000, new State());
      const list = new Int32Array(5000);
      members.forEach((node) => set.add(node));
      expect([...list.subarray(0, set.list(list))]).toEqual([...new Set(members)].sort((a, b) => a - b));
      set.clear();
      expect(set.list(list)).toBe(0);
    }),
  );
});

test('each node rings once, at the earliest of its alarms', () => {
  fc.assert(
    fc.property(fc.array(fc.tuple(fc.nat(20), fc.nat(50)), { size: 'medium' }), (settings) => {
      const alarms = new Alarms(21, new State());
      const expected = new Map();
      for (const [node, tick] of settings) {
        alarms.set(node, tick);
        expected.set(node, Math.min(tick, expected.get(node) ?? Infinity));
      }
      const rung = new Map();
      for (let tick = 0; tick <= 50; tick++) {
        for (let node = alarms.take(tick); node >= 0; node = alarms.take(tick))
          rung.set(node, rung.has(node) ? NaN : tick);
      }
      expect(rung).toEqual(expected);
    }),
  );
});
