import { expect, test } from 'vitest';
import { below, mix } from '../../src/core/random.js';
import { PayloadTable } from '../../src/trace/payload-table.js';

test('a table holds what a plain list does, in the same order, as it grows and shrinks', () => {
  const table = new PayloadTable<{ payload: number[]; step: number }>();
  const list: { payload: number[]; step: number }[] = [];
  for (let step = 0; step < 5000; step++) {
    const payload = [below(mix(step, 1), 40), below(mix(step, 2), 40)];
    if (below(mix(step, 0), 5) < (step < 3500 ? 4 : 1) || list.length === 0) {
      list.push({ payload, step });
      table.add(list.at(-1));
    } else table.remove(list.splice(below(mix(step, 3), list.length), 1)[0]);
    expect(table.alike(payload)).toEqual(
      list.filter((each) => each.payload[0] === payload[0] && each.payload[1] === payload[1]),
    );
  }
  expect([table.size, table.values()]).toEqual([list.length, list]);
});
