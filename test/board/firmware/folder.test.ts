import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { appendFileSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { InputError } from '../../../src/base/errors.js';
import { firmwareHeader } from '../../../src/board/firmware-header.js';
import firmware from '../../../src/cli/commands/firmware.js';
import { PinLayout } from '../../../src/core/pins.js';
import { scratch } from '../../support/files.js';
import { STARP } from './support.js';

describe('chip.h', () => {
  test('places the pins as docs/starp.md does', () => {
    const header = firmwareHeader(STARP);
    expect(header).toContain('#define CHIP_LAYOUT 0x33b0aafcUL');
    expect(header).toMatch(/CHIP_INPUT_BYTES 18\n.*WIRES 118\n.*\n +0xff, 0xff, 0x0f,/);
    expect(header).toMatch(/CHIP_OUTPUT_BYTES 19\n.*WIRES 128\n.*\n +0xff, 0xff, 0x3f,/);
    expect(header).toMatch(/ 117 +in +17 +0 +595 #17 QA +reset\n/);
    expect(header).toMatch(/ 118 +out +0 +0 +165 #0 A +xp_data_out\[0\]\n/);
    expect(header).toMatch(/ out +14 +2 +165 #14 C +eject0_req\n/);
  });

  test('keeps names as text', () => {
    const name = 'a"*/\n#error ??/ é\\1';
    const layout = new PinLayout([[{ name, width: 1 }]], [[{ name: 'q', width: 1 }]]);
    const path = scratch({
      'main.c': `${firmwareHeader({ ...STARP, chip: name, layout })}
        #include <stdio.h>
        int main(void) { fputs(CHIP_NAME, stdout); }`,
    });
    execFileSync('cc', ['-std=c99', '-Wall', '-Werror', path('main.c'), '-o', path('main')]);
    expect(execFileSync(path('main'), { encoding: 'utf8' })).toBe(name);
  });
});

describe('flitrig firmware', () => {
  /** Returns what it said on standard error. */
  function generate(out: string, flags = {}) {
    const [, stderr] = [process.stdout, process.stderr].map((stream) =>
      vi.spyOn(stream, 'write').mockReturnValue(true),
    );
    onTestFinished(() => void vi.restoreAllMocks());
    stderr.mockClear();
    expect(firmware({ chip: 'starp', out, ...flags })).toBe(0);
    return stderr.mock.calls.join('');
  }

  /** Makes it look as if an earlier flitrig had written `text` to the file. */
  function backdate(path: (name: string) => string, name: string, text: string) {
    const record = readFileSync(path('.flitrig.sha256'), 'utf8').split('\n');
    const line = `${createHash('sha256').update(text).digest('hex')}  ${name}`;
    writeFileSync(path('.flitrig.sha256'), record.map((old) => (old.endsWith(name) ? line : old)).join('\n'));
    writeFileSync(path(name), text);
  }

  test('writes the sources and the header', () => {
    const path = scratch();
    expect(generate(path('new/folder'))).toBe('');
    const written = readdirSync(path('new/folder'), { recursive: true });
    expect(written).toEqual(expect.arrayContaining(readdirSync('hardware/firmware', { recursive: true })));
    expect(readFileSync(path('new/folder/chip.h'), 'utf8')).toBe(firmwareHeader(STARP));
  });

  test('renews its own files, and keeps an edited one and says so, every time', () => {
    const path = scratch();
    generate(path());
    appendFileSync(path('uno/wiring.h'), '/* mine */');
    backdate(path, 'chip.h', 'another chip');
    for (let run = 0; run < 2; run++) expect(generate(path())).toMatch(/kept your edited .*wiring\.h/);
    expect(readFileSync(path('uno/wiring.h'), 'utf8')).toContain('/* mine */');
    expect(readFileSync(path('chip.h'), 'utf8')).toBe(firmwareHeader(STARP));
  });

  test('writes nothing if an edited file is out of date', () => {
    const path = scratch();
    generate(path());
    backdate(path, 'chip.h', 'another chip');
    appendFileSync(path('chip.h'), ', edited');
    rmSync(path('Makefile'));
    expect(() => generate(path())).toThrow(/would replace your chip\.h;/);
    expect(readFileSync(path('chip.h'), 'utf8')).toBe('another chip, edited');
    expect(existsSync(path('Makefile'))).toBe(false);
  });

  test.each([
    ['', {}, /would replace your Makefile;/],
    ['Makefile', {}, /not a folder/],
    ['out', { chip: 'strap' }, /unknown chip/],
    ['out', { option: ['depth'] }, /KEY=VALUE/],
    ['out', { option: ['depth=3'] }, /depth/],
  ])('refuses --out "%s" with %j', (out, flags, message) => {
    const path = scratch({ Makefile: 'all:' });
    expect(() => generate(path(out), flags)).toThrow(InputError);
    expect(() => generate(path(out), flags)).toThrow(message);
    expect(readdirSync(path())).toEqual(['Makefile']);
  });
});
