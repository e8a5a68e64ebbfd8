import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { DESCRIPTORS_FILE, descriptorsText } from '../scripts/descriptors.js';

test('the descriptors are those of the .proto files; `npm run schemas` renews them', () => {
  expect(readFileSync(DESCRIPTORS_FILE, 'utf8')).toBe(descriptorsText());
});
