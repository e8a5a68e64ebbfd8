/** The files that start a user's project. */
import { FieldError } from '../../base/errors.js';
import { FORMAT_VERSION } from '../../base/yaml/format-version.js';
import { createNetwork } from '../../chips/registry.js';
import type { Chip, Network } from '../../core/network.js';
import { jsonSchemas } from './schema.js';

const SCHEMA_FOLDER = 'schemas';
export const NETWORK_FILE = 'network.yaml';
export const VECTOR_FOLDER = 'vectors';

/** The editors' schemas, by path. They belong to flitrig, so a later version may replace them. */
export function schemaFiles(folder = SCHEMA_FOLDER): Map<string, string> {
  return new Map(
    Object.entries(jsonSchemas()).map(([name, schema]) => [
      `${folder}/${name}`,
      `${JSON.stringify(schema, undefined, 2)}\n`,
    ]),
  );
}

/** A mesh if the chip forms one, since some cannot keep a torus free of deadlock. */
function starterNetwork({ name }: Chip): Network {
  try {
    return createNetwork({ chip: name, topology: 'mesh', size: [4, 4] });
  } catch (error) {
    if (!(error instanceof FieldError)) throw error;
    return createNetwork({ chip: name, topology: 'torus', size: [4, 4] });
  }
}

/** A network, and a vector whose packets leave and enter the node under test. They belong to the user. */
export function starterFiles(chip: Chip): Map<string, string> {
  const { config, design } = starterNetwork(chip);
  const [low, high] = ['5', 'a'].map((digit) => `0x${digit.repeat(design.packets.wordBits / 4)}`);
  const network = `# yaml-language-server: $schema=${SCHEMA_FOLDER}/network.schema.json
version: ${FORMAT_VERSION}
chip: ${chip.name}
topology: ${config.topology}
size: [${config.size.join(', ')}] # x, y
`;
  const vector = `# yaml-language-server: $schema=../${SCHEMA_FOLDER}/vector.schema.json
version: ${FORMAT_VERSION}
name: a packet there and a packet back
network: ../${NETWORK_FILE}
under-test: [1, 1] # the node that a bare --board swaps
steps:
  - send: { from: [1, 1], to: [2, 2], data: [${low}] }
  - send: { from: [2, 2], to: [1, 1], data: [${high}] }
  - run: idle
  - expect: { node: [2, 2], received: [[${low}]] }
  - expect: { node: [1, 1], received: [[${high}]] }
`;
  return new Map([
    [NETWORK_FILE, network],
    [`${VECTOR_FOLDER}/first.yaml`, vector],
  ]);
}
