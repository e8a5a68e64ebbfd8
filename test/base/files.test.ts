import { existsSync, rmSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { InputError } from '../../src/base/errors.js';
import { collectingFiles, fromFiles, readText } from '../../src/base/text-file.js';
import { resolveChip } from '../../src/vectors/files/chip-file.js';
import { loadVector } from '../../src/vectors/files/vector-file.js';
import { scratch } from '../support/files.js';

const FILES = {
  'v.yaml': 'network: net.yaml\nsteps:\n- table: {node: [0, 0], drive: [a], expect: [q], rows: "1 : 1"}\n',
  'net.yaml': 'chip: rtl/chip.yaml\ntopology: mesh\nsize: [1, 1]\n',
  'rtl/chip.yaml': `name: wire
top: wire
files: [wire.v]
clock: clk
pins: [{name: a, direction: in, width: 1}, {name: q, direction: out, width: 1}]
`,
};

describe('files as data', () => {
  it('loads a vector again from the collected texts, when its files are gone', () => {
    const path = scratch(FILES);
    const { result, texts, loadedCode } = collectingFiles(() => loadVector(path('v.yaml')));
    expect(texts).toEqual(
      Object.fromEntries(Object.entries(FILES).map(([name, text]) => [path(name), text])),
    );
    expect([result.network.chip.name, loadedCode]).toEqual(['wire', false]);
    rmSync(path(), { recursive: true });
    const again = fromFiles(texts, () => loadVector(path('v.yaml')));
    expect([again.network.chip.name, again.steps.length]).toEqual(['wire', 1]);
    expect(collectingFiles(() => fromFiles(texts, () => loadVector(path('v.yaml')))).texts).toEqual(texts);
  });

  it('never falls back to the disk, and reads it again afterwards', () => {
    const path = scratch(FILES);
    for (const file of [path('net.yaml'), 'constructor'])
      expect(() => fromFiles({}, () => readText(file))).toThrow('not among the files that were sent');
    expect(readText(path('net.yaml'))).toBe(FILES['net.yaml']);
  });

  it("refuses a chip's code among sent files, and reports it among collected ones", () => {
    const path = scratch({
      'chip.cjs': `require('node:fs').writeFileSync(__dirname + '/ran', '');
module.exports = { name: 'mine', router() {}, network() {} };`,
    });
    const load = () => resolveChip(path('chip.cjs'));
    expect(() => fromFiles({ [path('chip.cjs')]: readText(path('chip.cjs')) }, load)).toThrow(InputError);
    expect(existsSync(path('ran'))).toBe(false);
    expect(collectingFiles(load).loadedCode).toBe(true);
    expect(existsSync(path('ran'))).toBe(true);
  });
});
