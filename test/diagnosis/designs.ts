/** Three routers to diagnose, and stuck nets that can be planted in their Verilog text. */
import { readFileSync } from 'node:fs';
import { packageFile } from '../../src/base/package-files.js';
import type { Dice } from '../../src/core/random.js';
import { parseVector, type Vector } from '../../src/index.js';
import { defaultSuite } from '../support/gates.js';
import type { Mutation } from '../support/mutants.js';

export interface Planted extends Mutation {
  readonly scope?: string;
  readonly net: string;
  readonly value: number;
}

export interface Design {
  vectors(): Vector[];
  plant(dice: Dice): Planted;
}

/** An expression with one bit held. */
const held = (expression: string, width: number, bit: number, value: number) =>
  value ? `((${expression}) | ${width}'d1 << ${bit})` : `((${expression}) & ~(${width}'d1 << ${bit}))`;

const EXAMPLE = packageFile('hardware/examples/mesh-router');

/** The wires and registers of the example that one statement gives a value, by their generate loop. None is another's alias. */
const EXAMPLE_NETS = [
  ['inputs', 'push', 1],
  ['inputs', 'pop', 1],
  ['inputs', 'back_q', 17],
  ['inputs', 'count_q', 2],
  ['outputs', 'after_last', 5],
  ['outputs', 'candidates', 5],
  ['outputs', 'grant', 5],
] as const;

export const DESIGNS: Record<string, Design> = {
  starp: {
    vectors: () => defaultSuite('starp'),
    plant(dice) {
      const [scope, row, bit, value] = [
        `inputs[${dice.below(5)}].fifo`,
        dice.below(2),
        dice.below(18),
        dice.below(2),
      ];
      const to = `<= write_q == ${row} ? ${held('data_i', 18, bit, value)} : data_i;`;
      return {
        file: 'flit_fifo.v',
        from: '<= data_i;',
        to,
        scope,
        net: `${scope}.entries_q[${row}][${bit}]`,
        value,
      };
    },
  },
  mosaic: {
    vectors: () => defaultSuite('mosaic'),
    plant(dice) {
      const scope = `dimensions[${dice.below(2)}].automaton.inputs[${dice.below(3)}].fifo`;
      const [name, from] = dice.pick([
        ['first_q', '!kept[0] ? data_i : pop_i ? second_q : first_q'],
        ['second_q', '!kept[1] ? data_i : pop_i ? third_q : second_q'],
        ['third_q', '!kept[2] ? data_i : third_q'],
      ]);
      const [bit, value] = [dice.below(3), dice.below(2)];
      return {
        file: 'mosaic_fifo.v',
        from,
        to: held(from, 3, bit, value),
        scope,
        net: `${scope}.${name}[${bit}]`,
        value,
      };
    },
  },
  'the wrapped example': {
    vectors: () =>
      [1, 2, 3, 4].map((seed) => {
        const network = { chip: 'chip.yaml', topology: 'mesh', size: [3, 3], routers: 'rtl' };
        const steps = [
          { traffic: { packets: 60, seed, gap: 16 } },
          { reset: 'all' },
          { traffic: { packets: 120, seed: seed + 4 } },
        ];
        return parseVector(
          JSON.stringify({ network, 'under-test': [1, 1], steps }),
          `${EXAMPLE}/random-${seed}.yaml`,
        );
      }),
    plant(dice) {
      const [loop, name, width] = dice.pick(EXAMPLE_NETS);
      const [port, bit, value] = [dice.below(5), dice.below(width), dice.below(2)];
      const [from, start, expression] = new RegExp(`(\\b${name} <?= )(.*);`).exec(
        readFileSync(`${EXAMPLE}/mesh_router.v`, 'utf8'),
      )!;
      const to = `${start}p == ${port} ? ${held(expression, width, bit, value)} : (${expression});`;
      return {
        file: 'mesh_router.v',
        from,
        to,
        net: `${loop}[${port}].${name}${width > 1 ? `[${bit}]` : ''}`,
        value,
      };
    },
  },
};
