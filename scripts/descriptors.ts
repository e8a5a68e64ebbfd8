import { readdirSync } from 'node:fs';
import protobuf from 'protobufjs';

export const DESCRIPTORS_FILE = 'protocols/descriptors.json';

/** The messages of protocols/*.proto as JSON, which a bundler can take in as it cannot a .proto file. */
export function descriptorsText(): string {
  const files = readdirSync('protocols').filter((name) => name.endsWith('.proto'));
  const root = protobuf.loadSync(files.sort().map((name) => `protocols/${name}`));
  return `${JSON.stringify(root.toJSON(), undefined, 2)}\n`;
}
