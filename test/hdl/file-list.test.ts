import { relative } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { readFileLists } from '../../src/hdl/file-list.js';
import { scratch } from '../support/files.js';

const TREE = {
  'a.v': '',
  'my rtl/b.v': '',
  'inc/x.vh': '',
  'ip/c.v': '',
  'ip/lib/d.v': '',
  'ip/cells.v': '',
};

test('a file list gives its files, folders and macros in order', () => {
  const path = scratch({
    ...TREE,
    'all.f': `\ufeff// a.v\r
# a.v\r
a.v /* ip/c.v\r
*/ "my rtl\\b.v" -sv \\\r
+incdir+inc+\${LIST_IP} -I ip/lib -Iinc\r
+define+A=1+B+C="x+y z" -D D=$(LIST_VALUE) -DE=\\"t.hex\\"\r
-F $LIST_IP/ip.f\r
`,
    'ip/ip.f': 'c.v // the last\n-y lib +libext+.vlg+.vp\n-v\ncells.v',
  });
  vi.stubEnv('LIST_IP', path('ip')).stubEnv('LIST_VALUE', '7');
  onTestFinished(() => void vi.unstubAllEnvs());
  expect(readFileLists([path('all.f')])).toEqual({
    files: ['a.v', 'my rtl/b.v', 'ip/c.v'].map((name) => path(name)),
    includes: ['inc', 'ip', 'ip/lib', 'inc'].map((name) => path(name)),
    defines: ['A=1', 'B', 'C="x+y z"', 'D=7', 'E="t.hex"'],
    libraries: { folders: [path('ip/lib')], extensions: ['.vlg', '.vp'], files: [path('ip/cells.v')] },
  });
});

test('the paths of -f start at the working directory first, and those of -F never do', () => {
  const path = scratch({ 'list.f': 'package.json', 'package.json': '' });
  expect(readFileLists([path('list.f')], [path('list.f')]).files.map((file) => relative('.', file))).toEqual([
    'package.json',
    relative('.', path('package.json')),
  ]);
});

test.each([
  ['absent.v', 'there is no file "absent.v"'],
  ['+incdir+a.v', 'there is no folder "a.v"'],
  ['$LIST_UNSET/a.v', 'the environment variable LIST_UNSET is not set'],
  ['--trace', 'unknown option "--trace"'],
  ['+define+1=2', '"1=2" must be NAME or NAME=VALUE'],
  ['-y', '-y needs a value'],
  ['-F outer.f', 'outer.f includes itself'],
  ['/* a.v', 'this comment never ends'],
])('"%s" is refused with its file and line', (entry, reason) => {
  const path = scratch({ ...TREE, 'outer.f': '-f inner.f', 'inner.f': `a.v /*\n*/\n${entry}\n` });
  expect(() => readFileLists([path('outer.f')])).toThrow(
    expect.objectContaining({
      place: { file: path('inner.f'), line: 3 },
      reason: expect.stringContaining(reason),
    }),
  );
});
