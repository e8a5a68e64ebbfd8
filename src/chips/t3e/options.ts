import { z } from 'zod';
import { FieldError, InputError } from '../../base/errors.js';
import type { NetworkConfig } from '../../core/chip.js';
import { Topology } from '../../core/topology.js';
import { physicalAddress } from './flit.js';
import { KIND_NAMES } from './kinds.js';
import { LINK_NAMES, LINKS } from './pins.js';
import { optimisedTable, TABLE_ENTRIES, type RingTable } from './vc-tables.js';

const MAX_SIZE = [8, 32, 8];

const node = z.union([z.array(z.int()), z.string()], { error: 'expected a node such as [1, 0, 0]' });

export const OPTIONS = {
  routing: z
    .enum(['adaptive', 'ordered', 'deterministic'])
    .optional()
    .describe('What may adapt: everything, responses alone, or nothing'),
  vcTable: z.enum(['optimised', 'time-of-crossing']).optional().describe('Which VC a route starts on'),
  datelines: z.boolean().optional().describe('false lets rings deadlock'),
  deadLinks: z
    .array(z.strictObject({ node, port: z.enum(LINK_NAMES) }))
    .optional()
    .describe('Links to route round'),
  deadNodes: z.array(node).optional().describe('Faulty or missing nodes to route round'),
  rename: z
    .array(z.tuple([node, node]))
    .optional()
    .describe('Pairs of nodes that exchange their logical numbers'),
  kind: z
    .enum([...KIND_NAMES.filter((name) => name !== 'atomic'), 'mixed'])
    .optional()
    .describe('The packets of flitrig run'),
};

type Options = z.infer<z.ZodObject<typeof OPTIONS>>;

/** A network's configuration, checked and worked out. */
export class Plan {
  readonly topology: Topology;
  readonly options: Options;
  /** Along x, y and z, however many dimensions the network names. */
  readonly size: readonly number[];
  /** At `node * LINKS + port`. */
  readonly neighbours: Int32Array;
  readonly addresses: Int32Array;
  readonly deadNodes: readonly number[];
  /** As `node * LINKS + port`. */
  readonly deadLinks: readonly number[];
  readonly renamed: readonly (readonly number[])[];
  /** For each port, the VC tables of its ring. */
  readonly vcTables: readonly RingTable[];

  constructor(config: NetworkConfig) {
    checkShape(config);
    const topology = (this.topology = new Topology('torus', config.size, config.loopback));
    const options = (this.options = z.object(OPTIONS).parse(config.options ?? {}));
    this.size = MAX_SIZE.map((_, dimension) => config.size.at(dimension) ?? 1);
    this.neighbours = new Topology('torus', this.size, config.loopback).neighbours();
    this.addresses = new Int32Array(topology.nodes).map((_, at) => physicalAddress(topology.coordinates(at)));

    const locate = (name: z.infer<typeof node>, ...path: PropertyKey[]): number => {
      try {
        return topology.locate(name);
      } catch (error) {
        throw error instanceof InputError ? new FieldError(error.reason, ['options', ...path]) : error;
      }
    };
    const { deadNodes = [], deadLinks = [], rename = [] } = options;
    this.deadNodes = deadNodes.map((name, i) => locate(name, 'deadNodes', i));
    this.deadLinks = deadLinks.map(
      (link, i) => locate(link.node, 'deadLinks', i) * LINKS + LINK_NAMES.indexOf(link.port),
    );
    this.renamed = rename.map((pair, i) => pair.map((name) => locate(name, 'rename', i)));

    const degraded = deadNodes.length + deadLinks.length > 0;
    this.vcTables = LINK_NAMES.map((_, port) => {
      const ring = this.size[port >> 1];
      const plain = options.vcTable === 'time-of-crossing' || (degraded && ring > TABLE_ENTRIES);
      return plain ? new Array<number>(ring).fill(0) : optimisedTable(ring, port & 1 ? -1 : 1);
    });
  }
}

function checkShape({ topology, size }: NetworkConfig): void {
  if (topology !== 'torus') throw new FieldError('a T3E network is a torus', ['topology']);
  if (size.length > MAX_SIZE.length || size.some((side, dimension) => side > MAX_SIZE[dimension]))
    throw new FieldError(`a T3E network has ${MAX_SIZE.join('×')} nodes at most`, ['size']);
}
