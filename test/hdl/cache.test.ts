import { existsSync, readdirSync, readFileSync, utimesSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { expect, it } from 'vitest';
import { CachedFile } from '../../src/hdl/cache.js';
import { scratch } from '../support/files.js';

const writing = (text: string) => async (folder: string) => writeFileSync(join(folder, 'out'), text);

it('builds again only for another recipe', async () => {
  const cache = scratch()();
  const contents = [];
  for (const [recipe, text] of ['a1', 'b2', 'a3'])
    contents.push(readFileSync(await new CachedFile(cache, 'out', recipe).get(writing(text)), 'utf8'));
  expect(contents).toEqual(['1', '2', '1']);
});

it('shows no file until it is finished, while two builds run at once', async () => {
  const at = scratch();
  const cached = new CachedFile(at(), 'out', 'a');
  const early = [];
  const build = async (folder: string) => {
    await writing('half')(folder);
    early.push(existsSync(cached.path));
    await setImmediate();
    await writing('whole')(folder);
  };
  await Promise.all([cached.get(build), cached.get(build)]);
  expect(early).toEqual([false, false]);
  expect(readFileSync(cached.path, 'utf8')).toBe('whole');
  expect(readdirSync(at('rtl'))).toEqual([basename(cached.path)]);
});

it('sweeps away what a killed build left, and what is long unused, but nothing else', async () => {
  const unused = `${'0'.repeat(32)}-out`;
  const at = scratch({
    'rtl/work-old/out': '',
    'rtl/work-new/out': '',
    [`rtl/${unused}`]: '',
    'rtl/notes': '',
  });
  for (const name of ['work-old', unused, 'notes']) utimesSync(at(`rtl/${name}`), 1, 1);
  const path = await new CachedFile(at(), 'out', 'a').get(writing(''));
  expect(readdirSync(at('rtl')).sort()).toEqual([basename(path), 'notes', 'work-new']);
});
