/** Writes the JSON files in protocols/. Tests fail when they are out of date. */
import { writeFileSync } from 'node:fs';
import { DESCRIPTORS_FILE, descriptorsText } from './descriptors.js';

// src/ reads the descriptors as it loads, so they come first.
writeFileSync(DESCRIPTORS_FILE, descriptorsText());
const { schemaFiles } = await import('../src/vectors/files/project.js');
for (const [path, text] of schemaFiles('protocols')) writeFileSync(path, text);
