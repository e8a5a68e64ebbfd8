/** Writes the JSON Schemas in protocols/. A test fails when they are out of date. */
import { writeFileSync } from 'node:fs';
import { packageFile } from '../src/core/package-files.js';
import { jsonSchemas } from '../src/vectors/schema.js';

for (const [name, schema] of Object.entries(jsonSchemas())) {
  writeFileSync(packageFile(`protocols/${name}`), `${JSON.stringify(schema, undefined, 2)}\n`);
}
