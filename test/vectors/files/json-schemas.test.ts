import { readdirSync, readFileSync } from 'node:fs';
import { Ajv } from 'ajv';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { jsonSchemas } from '../../../src/vectors/files/schema.js';

const stored = (name: string) => JSON.parse(readFileSync(`protocols/${name}`, 'utf8'));

test.each(Object.entries(jsonSchemas()))('%s is current; `npm run schemas` renews it', (name, schema) => {
  expect(stored(name)).toEqual(schema);
});

test.each([
  ['vector.schema.json', 'firmware-vectors'],
  ['network.schema.json', 'fixtures/networks'],
])('to Ajv, %s accepts every file in %s, and refuses a misspelt key', (name, folder) => {
  const valid = new Ajv({ strict: false }).compile(stored(name));
  const files = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((file) =>
    file.endsWith('.yaml'),
  );
  const documents = files.map((file) => parse(readFileSync(`${folder}/${file}`, 'utf8')));
  expect(files.filter((_, i) => !valid(documents[i]))).toEqual([]);
  expect(valid({ ...documents[0], nmae: 'x' })).toBe(false);
  expect(valid({ ...documents[0], steps: [{ run: 'idel' }] })).toBe(false);
});
