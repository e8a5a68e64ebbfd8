/** Finds the values of a chip.yaml that most likely explain why its design has failed the simplest runs. */
import type { Path } from '../base/validation.js';
import { channelList, type Description } from '../chips/registry.js';
import type { Trial } from './trial-packets.js';

/** A value of chip.yaml, and why it may be wrong. */
export type Blame = readonly [Path, string];

export function placeBlame(description: Description, reason: string): Blame {
  const tied = description.pins.findIndex(({ tie }) => tie !== undefined && typeof tie !== 'number');
  const path = description['node-parameters'] ? ['node-parameters'] : tied < 0 ? ['pins'] : ['pins', tied];
  return [path, `${reason}; is the design told where it stands, by ties or node-parameters?`];
}

/** Takes trials of one kind, of which some have failed. */
export class Diagnosis {
  private readonly bad: readonly Trial[];

  constructor(
    private readonly description: Description,
    private readonly peers: readonly Trial[],
  ) {
    this.bad = peers.filter(({ failure }) => failure);
  }

  /** A trial of the input or output whose every trial failed, if there is one, and which of the two that is. */
  get witness(): { trial: Trial; side?: 'input' | 'output' } {
    const { bad, peers } = this;
    const shared = bad.flatMap((trial) =>
      (['input', 'output'] as const).flatMap((side) => {
        const alike = peers.filter((other) => other[side] === trial[side]);
        return alike.every(({ failure }) => failure) ? { trial, side, count: alike.length } : [];
      }),
    );
    return (bad.length < peers.length && shared.sort((a, b) => b.count - a.count).at(0)) || { trial: bad[0] };
  }

  blames(): Blame[] {
    const { trial, side } = this.witness;
    const { kind, input, output, entered, exit, failure } = trial;
    const { error, reset } = this.description;
    const level: Blame[] = reset ? [[['reset', 'level'], 'this level may hold the design in reset']] : [];
    if (!failure || failure.summary.startsWith('missing reset')) return [];
    if (error !== undefined && failure.pin === error)
      return kind === 'idle'
        ? [[['error'], 'this output is not 0 though no packet was sent']]
        : [
            ...this.format('the design reports an error for a packet built this way'),
            this.wire(input, 'in', 'constant', 'an input may need a constant'),
          ];
    if (kind === 'idle') {
      const port = exit ?? failure.port ?? '';
      const side = exit ? 'out' : 'in';
      return [
        this.wire(
          port,
          side,
          exit ? 'forward' : 'back',
          `this wire of ${port} is active though no packet was sent; is it inverted?`,
        ),
        ...level,
      ];
    }
    if (kind === 'fill') {
      const atOutput = failure.kind === 'protocol' ? failure.port === output : side === 'output';
      const [into, outOf] = [
        this.wire(input, 'in', 'room', `packets from ${input} go wrong once its buffer is full`),
        this.wire(output, 'out', 'room', `packets go wrong when ${output} is stalled`),
      ];
      return atOutput ? [outOf, into] : [into, outOf];
    }
    if (kind === 'crowd')
      return this.format('packets go wrong only when they follow or meet each other; is this how they end?');
    if (
      this.bad.every((each) => each.input === 'inject' && each.output === 'eject') &&
      this.peers.length > this.bad.length
    )
      return [
        [
          ['routing'],
          'only a packet from the node to itself goes wrong; if there is no such path, add self: false',
        ],
      ];
    if (!entered) return [this.wire(input, 'in', 'back', `${input} takes no flit`), ...(side ? [] : level)];
    if (!exit) {
      const lost = `a packet from ${input} for ${output} does not come out`;
      const wires = [this.wire(input, 'in', 'forward', lost), this.wire(output, 'out', 'forward', lost)];
      if (side) return [...this.unplaced(lost), ...(side === 'input' ? wires : wires.reverse())];
      return [
        ...this.format(lost),
        ...this.unplaced(lost),
        ...wires,
        ...(this.bad.length === this.peers.length ? level : []),
      ];
    }
    if (exit !== output) return this.misrouted(trial);
    if (trial.repeated)
      return [this.wire(output, 'out', 'back', `the design does not see ${output} take its flit`)];
    if (failure.kind === 'blocked' || /credit/.test(failure.summary))
      return [
        this.wire(input, 'in', 'back', `${input} does not answer its flits as this says`),
        ...this.format('a packet may not end as this says'),
      ];
    const changed = `a packet from ${input} does not leave by ${output} as it entered`;
    const wires = [this.wire(input, 'in', 'data', changed), this.wire(output, 'out', 'data', changed)];
    if (side) return side === 'input' ? wires : wires.reverse();
    return [
      ...this.format(
        `${changed}; a field that the design changes needs rewrites, an offset or a header module`,
      ),
      ...wires,
    ];
  }

  private misrouted({ input, output, exit }: Trial): Blame[] {
    const { description, peers } = this;
    const reason = `a packet from ${input} for ${output} leaves by ${exit}`;
    const exitsFor = (port: string): Set<string | undefined> =>
      new Set(peers.flatMap((each) => (each.output === port ? each.exit : [])));
    const address = this.format(`${reason}; is the destination in these bits?`);
    if (typeof description.routing === 'object') return [[['routing', output], reason], ...address];
    if (exitsFor(output).has(output) && !this.bad.some((each) => each.output === 'eject'))
      return [[['routing'], `${reason}, though others for ${output} leave there`], ...address];
    const ports = this.wire(
      output,
      'out',
      'port',
      `${reason}${this.order(output) ?? '; are the ports named rightly?'}`,
    );
    if (this.order(output)) return [ports, ...address];
    if (this.unplaced(reason).length > 0) return [...this.unplaced(reason), ...address, ports];
    return this.bad.some((each) => each.output === 'eject')
      ? [...address, placeBlame(description, reason), ports]
      : [ports, ...address];
  }

  /** Nothing if some pin or parameter tells the design where it stands, or if it need not know. */
  private unplaced(reason: string): Blame[] {
    const { description } = this;
    const { routing, pins, fields } = description;
    const isTold =
      description['node-parameters'] ?? pins.some(({ tie }) => tie !== undefined && typeof tie !== 'number');
    const hasOffsets = Object.values(fields ?? {}).some(
      (field) => typeof field === 'object' && 'offset' in field,
    );
    return isTold || hasOffsets || typeof routing === 'object' ? [] : [placeBlame(description, reason)];
  }

  /** For a packed bus on which each port's packets keep to one part: the order that would explain them. */
  private order(port: string): string | undefined {
    const entry = channelList(this.description).find(
      (each) => each.port === port && each.direction === 'out',
    )?.entry;
    const ports = this.description.channels?.[entry ?? -1]?.port;
    if (!Array.isArray(ports)) return undefined;
    const meant = ports.map((exit) => [
      ...new Set(
        this.peers.flatMap((each) => (each.input === 'inject' && each.exit === exit ? each.output : [])),
      ),
    ]);
    const missing = ports.filter((each) => !meant.flat().includes(each));
    if (
      meant.some(({ length }) => length > 1) ||
      missing.length > 1 ||
      new Set(meant.flat()).size < meant.flat().length
    )
      return undefined;
    return `; the order looks like [${meant.map(([each = missing[0]]) => each).join(', ')}], going in too`;
  }

  private format(reason: string): Blame[] {
    return (this.description.header ? ['fields', 'header'] : ['fields']).map((key) => [[key], reason]);
  }

  /** `room` is the key that says when a channel can take a flit. */
  private wire(
    port: string,
    direction: 'in' | 'out',
    role: 'forward' | 'back' | 'room' | 'data' | 'port' | 'constant',
    reason: string,
  ): Blame {
    const channel = channelList(this.description).find(
      (each) => each.port === port && each.direction === direction,
    );
    const given = (...keys: ('valid' | 'req' | 'ready' | 'credit' | 'credits' | 'ack')[]): string =>
      keys.find((key) => channel?.[key]) ?? 'protocol';
    const keys: Record<string, string> = {
      forward: given('valid', 'req'),
      back: given('ready', 'credit', 'ack'),
      room: given('ready', 'credits', 'ack'),
    };
    return [channel ? ['channels', channel.entry, keys[role] ?? role] : ['channels'], reason];
  }
}
