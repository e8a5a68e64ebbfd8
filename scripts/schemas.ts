/** Writes the JSON Schemas in protocols/. A test fails when they are out of date. */
import { writeFileSync } from 'node:fs';
import { packageFile } from '../src/base/package-files.js';
import { schemaFiles } from '../src/vectors/files/project.js';

for (const [path, text] of schemaFiles('protocols')) writeFileSync(packageFile(path), text);
