import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Gates, not, ONE, ZERO, type Net } from '../../src/netlist/gates.js';

/** Each is a truth table of five inputs, with a bit for each of their 32 values. */
const INPUTS = [0xaaaaaaaa, 0xcccccccc, 0xf0f0f0f0, 0xff00ff00, 0xffff0000].map((table) => table | 0);

function tableOf(gates: Gates, net: Net): number {
  const { kind, operands, index } = gates.at(net);
  const tables = operands.map((each) => tableOf(gates, each));
  const [a, b, c] = tables;
  const half = tables.length / 2;
  const chosen = tables.slice(0, half).reduce((any, select, i) => any | (select & tables[half + i]), 0);
  const table = {
    zero: 0,
    input: INPUTS[index],
    and: a & b,
    xor: a ^ b,
    mux: (a & b) | (~a & c),
    choice: chosen,
  }[kind];
  return net & 1 ? ~table : table;
}

test('whatever it folds and shares, each net has the truth table that was asked for', () => {
  const step = fc.tuple(fc.nat(5), fc.array(fc.nat(), { minLength: 10, maxLength: 10 }));
  fc.assert(
    fc.property(fc.array(step, { minLength: 10, maxLength: 16 }), (steps) => {
      const gates = new Gates();
      const nets = [ZERO, ONE, ...INPUTS.map((_, i) => gates.leaf('input', i))];
      const tables = [0, -1, ...INPUTS];
      for (const [operation, picks] of steps) {
        const chosen = picks.map((pick) => (pick >> 1) % nets.length);
        const n = chosen.map((at, i) => (picks[i] & 1 ? not(nets[at]) : nets[at]));
        const t = chosen.map((at, i) => (picks[i] & 1 ? ~tables[at] : tables[at]));
        if (operation === 5) {
          expect(tableOf(gates, gates.assuming(n[0], n[1])) & t[1]).toBe(t[0] & t[1]);
          continue;
        }
        const [net, table] = [
          () => [gates.and(n[0], n[1]), t[0] & t[1]],
          () => [gates.or(n[0], n[1]), t[0] | t[1]],
          () => [gates.xor(n[0], n[1]), t[0] ^ t[1]],
          () => [gates.mux(n[0], n[1], n[2]), (t[0] & t[1]) | (~t[0] & t[2])],
          () => [
            gates.choice(n.slice(0, 5), n.slice(5)),
            t.slice(0, 5).reduce((any, s, i) => any | (s & t[5 + i]), 0),
          ],
        ][operation]();
        expect(tableOf(gates, net)).toBe(table);
        nets.push(net);
        tables.push(table);
      }
    }),
    { numRuns: 400 },
  );
});
