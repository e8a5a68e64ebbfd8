import { existsSync, rmSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { InputError } from '../../src/base/errors.js';
import { Files } from '../../src/base/files.js';
import { readText } from '../../src/base/text-file.js';
import { YamlSource } from '../../src/base/yaml/source.js';
import { loadChip } from '../../src/vectors/files/chip-file.js';
import { loadSuite } from '../../src/vectors/files/discovery.js';
import { readVector } from '../../src/vectors/files/vector-file.js';
import { filesOf } from '../../src/vectors/vector-job.js';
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

const load = (file: string, files: Files) => readVector(YamlSource.open(file, files));

describe('files as data', () => {
  it('loads a vector again from the collected texts, when its files are gone', () => {
    const path = scratch(FILES);
    const disk = new Files();
    const result = load(path('v.yaml'), disk);
    expect(disk.texts).toEqual(
      Object.fromEntries(Object.entries(FILES).map(([name, text]) => [path(name), text])),
    );
    expect([result.network.chip.name, disk.loadedCode]).toEqual(['wire', false]);
    rmSync(path(), { recursive: true });
    const sent = new Files(disk.texts);
    const again = load(path('v.yaml'), sent);
    expect([again.network.chip.name, again.steps.length]).toEqual(['wire', 1]);
    expect(sent.texts).toEqual(disk.texts);
  });

  it("parses a suite's chip once, and still counts it among each vector's files", () => {
    const path = scratch({ ...FILES, 'w.yaml': FILES['v.yaml'] });
    const [v, w] = loadSuite([path()]);
    expect(w.network.chip).toBe(v.network.chip);
    expect(Object.keys(filesOf(w))).toEqual(
      ['w.yaml', 'net.yaml', 'rtl/chip.yaml'].map((name) => path(name)),
    );
  });

  it('never falls back to the disk', () => {
    const path = scratch(FILES);
    for (const file of [path('net.yaml'), 'constructor'])
      expect(() => new Files({}).read(file)).toThrow('not among the files that were sent');
    expect(new Files().read(path('net.yaml'))).toBe(FILES['net.yaml']);
  });

  it("refuses a chip's code among sent files, and reports it among collected ones", () => {
    const path = scratch({
      'chip.cjs': `require('node:fs').writeFileSync(__dirname + '/ran', '');
module.exports = { name: 'mine', router() {}, network() {} };`,
    });
    const [file, disk] = [path('chip.cjs'), new Files()];
    expect(() => loadChip(file, '.', new Files({ [file]: readText(file) }))).toThrow(InputError);
    expect(existsSync(path('ran'))).toBe(false);
    loadChip(file, '.', disk);
    expect(disk.loadedCode).toBe(true);
    expect(existsSync(path('ran'))).toBe(true);
  });
});
