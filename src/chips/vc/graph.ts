import { FieldError, InputError } from '../../base/errors.js';
import { plural, unknown } from '../../base/text.js';
import { directionName, Topology } from '../../core/topology.js';
import { refuse } from './refusal.js';
import { depths } from './routing/tables.js';

/** An arbitrary topology (5.1.1). The grid only names the nodes, and sets how many ports each has. */
export class Graph extends Topology {
  private readonly ports: string[];
  /** For each end of a link, as `node * ports.length + port`, its other end. */
  private readonly ends = new Map<number, number>();

  constructor(size: readonly number[], links: readonly string[]) {
    super('mesh', size);
    this.ports = Array.from({ length: 2 * size.length }, (_, port) => directionName(port));
    links.forEach((link, index) => {
      try {
        this.join(link);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        throw new FieldError(`link "${link}": ${error.reason}`, ['options', 'links', index]);
      }
    });
    const cutOff = depths(this).indexOf(Infinity);
    if (cutOff >= 0) refuse('links', `no links lead from ${this.name(0)} to ${this.name(cutOff)}`);
  }

  override neighbour(node: number, port: number): number {
    return Math.floor((this.ends.get(node * this.ports.length + port) ?? -1) / this.ports.length);
  }

  /** The neighbour's port that a linked port faces. */
  facing(node: number, port: number): number {
    return (this.ends.get(node * this.ports.length + port) ?? 0) % this.ports.length;
  }

  override describe(): string {
    return `graph of ${plural(this.nodes, 'node')}`;
  }

  private join(link: string): void {
    const words = link.trim().split(/\s+/);
    if (words.length !== 4)
      throw new InputError('expected a node and its port, then another, as in "0,0 x+ 2,1 y-"');
    const [a, b] = [this.freeEnd(words[0], words[1]), this.freeEnd(words[2], words[3])];
    if (a === b) throw new InputError('a port cannot face itself');
    this.ends.set(a, b).set(b, a);
  }

  private freeEnd(node: string, port: string): number {
    if (!this.ports.includes(port)) throw new InputError(unknown('port', port, this.ports));
    const end = this.locate(node) * this.ports.length + this.ports.indexOf(port);
    if (this.ends.has(end)) throw new InputError(`${node} ${port} already has a link`);
    return end;
  }
}
