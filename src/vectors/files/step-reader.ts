import { dirname } from 'node:path';
import { FieldError, InputError } from '../../base/errors.js';
import { isMapping } from '../../base/spelling.js';
import { pathFrom } from '../../base/text-file.js';
import { spelling, unknown } from '../../base/text.js';
import { valueAt, type Path } from '../../base/validation.js';
import type { YamlSource } from '../../base/yaml/source.js';
import type { Network } from '../../core/network.js';
import type { Pin } from '../../core/pins.js';
import { BURST_DEFAULTS, burstSteps, type BurstStep } from '../../traffic/bursts.js';
import { readPattern, readValue } from '../pattern.js';
import type { Action, Expectation } from '../vector.js';
import { EXPECT_SCHEMAS, sendSchema, STEP_SCHEMAS, type NodeName } from './schema.js';
import { readTable } from './table-step.js';

const STEP_NAMES = ['send', ...Object.keys(STEP_SCHEMAS), 'expect'];
const EXPECT_KEYS = [...new Set(Object.values(EXPECT_SCHEMAS).flatMap(({ shape }) => Object.keys(shape)))];
/** Cycle numbers in `at`. */
const CYCLE_BITS = 48;

/** Reads the file that a vector names at `path`. If it cannot be read, the error is reported at that line. */
export function readNamedFile(source: YamlSource, path: Path, name: string): { file: string; text: string } {
  const file = source.within(path, () => pathFrom(dirname(source.file), name));
  try {
    return { file, text: source.files.read(file) };
  } catch (error) {
    throw error instanceof InputError ? new InputError(error.message, source.place(path)) : error;
  }
}

/** The keys of the mapping at `path`, with those that are among `known` spelt as there. */
function keysAt(source: YamlSource, path: Path, known: readonly string[]): string[] {
  const value = valueAt(source.value, path);
  return isMapping(value) ? Object.keys(value).map((key) => spelling(key, known)) : [];
}

/** Reads the step at `path`, and checks it against the network and its chip. */
export function readStep(source: YamlSource, network: Network, underTest: number, path: Path): Action {
  const keys = keysAt(source, path, STEP_NAMES);
  const strange = keys.find((key) => !STEP_NAMES.includes(key));
  if (strange !== undefined)
    throw new InputError(unknown('step', strange, STEP_NAMES), source.place([...path, strange]));
  if (keys.length !== 1) {
    const found = keys.length === 0 ? '' : `; this one has ${keys.join(' and ')}, so a "-" may be missing`;
    throw new InputError(`a step is one key, such as "run: idle"${found}`, source.place(path));
  }
  const body = [...path, keys[0]];
  return source.within(body, () => new StepReader(source, network, underTest, body).read(keys[0]));
}

class StepReader {
  constructor(
    private readonly source: YamlSource,
    private readonly network: Network,
    private readonly underTest: number,
    private readonly path: Path,
  ) {}

  read(kind: string): Action {
    const { source, network, path } = this;
    const { steps, flitBits, packets } = network.design;
    switch (kind) {
      case 'send': {
        const { from, to, data, ...extras } = source.parse(path, sendSchema(network.chip.sendExtras));
        const several = typeof to !== 'string' && typeof to[0] !== 'number';
        const send = {
          from: this.host('from', from),
          to: several
            ? this.each(['to'], to as NodeName[], (name) => this.host('to', name))
            : [this.host('to', to as NodeName)],
          data: this.each(['data'], data, (value) => readValue(value, packets.wordBits)),
          extras,
        };
        return { kind, channel: network.channels(send.from, 'inject')[0], job: steps.send(send) };
      }
      case 'inject': {
        const { node, port: given = 'inject', vc, flits } = source.parse(path, STEP_SCHEMAS.inject);
        const port = this.port(given);
        const at = this.host('node', node);
        if (vc !== undefined && !network.design.router.wrapped)
          throw new FieldError(`the hosts of ${network.chip.name} choose the VC themselves`, ['vc']);
        const channel = this.field(['port'], () =>
          port === 'inject' ? network.channels(at, port, vc)[0] : network.edgeChannel(at, port, vc),
        );
        return {
          kind,
          channel,
          job: steps.inject(this.each(['flits'], flits, (flit) => readValue(flit, flitBits))),
        };
      }
      case 'program': {
        const { node, text, file } = source.parse(path, STEP_SCHEMAS.program);
        return {
          kind,
          channel: network.programChannel(this.router('node', node)),
          job: this.program(text, file),
        };
      }
      case 'write': {
        const { node, address, words } = source.parse(path, STEP_SCHEMAS.write);
        steps.memory(address, words.length);
        return {
          kind,
          node: this.host('node', node),
          address,
          words: this.each(['words'], words, (word) => readValue(word, packets.wordBits)),
        };
      }
      case 'stall': {
        const { node, port, vc, cycles, direction } = source.parse(path, STEP_SCHEMAS.stall);
        const atEdge = direction === 'in' && this.port(port) !== 'inject';
        if (atEdge && !network.design.router.wrapped)
          throw new FieldError('only the edges of a design of your own can be stalled going in', [
            'direction',
          ]);
        const channels = atEdge
          ? this.field(['port'], () => network.edgeChannels(this.node('node', node), this.port(port), vc))
          : this.channels(node, port, vc);
        if (network.design.router.wrapped && network.laneOf(channels[0]).unstoppable)
          throw new FieldError(`the channel at ${port} has only a valid wire, so nothing can stall it`, [
            'port',
          ]);
        return { kind, channels, cycles };
      }
      case 'drive': {
        const { node, pins } = source.parse(path, STEP_SCHEMAS.drive);
        const values = this.pins('in', pins, (value, pin) =>
          value === 'release' ? undefined : readValue(value, pin.width),
        );
        return { kind, node: this.router('node', node), pins: values };
      }
      case 'table': {
        const { node, rows, ...given } = source.parse(path, STEP_SCHEMAS.table);
        const pins = (key: 'drive' | 'expect', direction: Pin['direction']): Pin[] =>
          this.each([key], given[key], (name) => {
            if (given[key].indexOf(name) !== given[key].lastIndexOf(name))
              throw new InputError(`${name} is listed twice`);
            return this.pin(direction, name);
          });
        this.checkLines('rows');
        const table = readTable(network.layout, pins('drive', 'in'), pins('expect', 'out'), rows);
        return {
          kind,
          node: this.router('node', node),
          table,
          lineOf: (row) => source.place([...path, 'rows'], row).line,
        };
      }
      case 'traffic': {
        const { node, ...given } = source.parse(path, STEP_SCHEMAS.traffic);
        if (given.programs && !steps.randomSteps)
          throw new FieldError(`${network.chip.name} routers have nothing to program`, ['programs']);
        const router =
          node === undefined ? network.topology.routerFor(this.underTest) : this.router('node', node);
        const bursts = (programs = false): BurstStep[] =>
          burstSteps(network, router, { ...BURST_DEFAULTS, ...given, programs });
        return { kind, steps: bursts(given.programs), withoutPrograms: given.programs ? bursts : undefined };
      }
      case 'reset':
        source.parse(path, STEP_SCHEMAS.reset);
        return { kind };
      case 'run':
        return { kind, until: source.parse(path, STEP_SCHEMAS.run) };
      default:
        return { kind: 'expect', expectation: this.expectation() };
    }
  }

  private expectation(): Expectation {
    const { source, network, path } = this;
    const { steps, flitBits, packets } = network.design;
    const keys = keysAt(source, path, EXPECT_KEYS);
    const kinds = Object.keys(EXPECT_SCHEMAS);
    const [kind, second] = keys.filter((key) => kinds.includes(key));
    if (second && second !== kind)
      throw new FieldError(`expect: ${kind} and ${second} need a step each`, [second]);
    switch (kind) {
      case 'received': {
        const { node, received } = source.parse(path, EXPECT_SCHEMAS.received);
        const payloads = received.map((words, i) =>
          this.each(['received', i], words, (word) => readPattern(word, packets.wordBits)),
        );
        return { kind, node: this.host('node', node), payloads };
      }
      case 'flits': {
        const { node, port, vc, flits, at } = source.parse(path, EXPECT_SCHEMAS.flits);
        if (at && at.length !== flits.length)
          throw new FieldError(`at: ${at.length} cycles for ${flits.length} flits`, ['at']);
        return {
          kind,
          node: this.node('node', node),
          port: this.port(port),
          channels: this.channels(node, port, vc),
          flits: this.each(['flits'], flits, (flit) => readPattern(flit, flitBits)),
          at: at && this.each(['at'], at, (cycle) => readPattern(cycle, CYCLE_BITS)),
        };
      }
      case 'words': {
        const { node, address, words } = source.parse(path, EXPECT_SCHEMAS.words);
        steps.memory(address, words.length);
        return {
          kind,
          node: this.host('node', node),
          address,
          words: this.each(['words'], words, (word) => readPattern(word, packets.wordBits)),
        };
      }
      case 'pins': {
        const { node, pins } = source.parse(path, EXPECT_SCHEMAS.pins);
        return {
          kind,
          node: this.router('node', node),
          pins: this.pins('out', pins, (value, pin) => readPattern(value, pin.width)),
        };
      }
      case 'latency': {
        const { node, latency } = source.parse(path, EXPECT_SCHEMAS.latency);
        const { min = 0, max = Infinity } =
          typeof latency === 'number' ? { min: latency, max: latency } : latency;
        if (min > max) throw new FieldError(`latency: min ${min} is above max ${max}`, ['latency']);
        return { kind, node: this.host('node', node), min, max };
      }
    }
    const strange = keys.find((key) => !EXPECT_KEYS.includes(key));
    if (strange !== undefined)
      throw new FieldError(`expect: ${unknown('key', strange, EXPECT_KEYS)}`, [strange]);
    throw new InputError(`expect needs one of ${kinds.join(', ')}`);
  }

  private program(text: string | undefined, name: string | undefined): readonly number[] {
    const { steps } = this.network.design;
    if ((text === undefined) === (name === undefined))
      throw new InputError('program needs either text or file');
    this.checkLines('text');
    if (name === undefined) return this.field(['text'], () => steps.program(text ?? ''));
    const program = readNamedFile(this.source, [...this.path, 'file'], name);
    try {
      if (!/^[^\S\n]*(?!\/\/)\S/m.test(program.text)) throw new FieldError('it holds no instruction', []);
      return steps.program(program.text);
    } catch (error) {
      throw error instanceof FieldError
        ? new InputError(error.reason, { file: program.file, line: (error.line ?? 0) + 1 })
        : error;
    }
  }

  private field<T>(path: Path, read: () => T): T {
    return this.source.within([...this.path, ...path], read);
  }

  private each<S, T>(path: Path, items: readonly S[], read: (item: S) => T): T[] {
    return items.map((item, i) => this.field([...path, i], () => read(item)));
  }

  private node(key: string, name: NodeName): number {
    return this.field([key], () => this.network.topology.locate(name));
  }

  private router(key: string, name: NodeName): number {
    return this.network.topology.routerFor(this.node(key, name));
  }

  private host(key: string, name: NodeName): number {
    const node = this.node(key, name);
    const { topology } = this.network;
    if (node >= topology.hosts) throw new FieldError(`node ${topology.name(node)} has no host`, [key]);
    return node;
  }

  private channels(name: NodeName, port: string, vc: number | undefined): number[] {
    const node = this.node('node', name);
    return this.field(['port'], () => this.network.channels(node, this.port(port), vc));
  }

  private port(name: string): string {
    return spelling(
      name,
      this.network.lanes.map(({ port }) => port),
    );
  }

  /** Joined lines would let a comment swallow the rows or instructions after it. */
  private checkLines(key: string): void {
    if (this.source.joinsLines([...this.path, key]))
      throw new FieldError(`YAML joins these lines into one; write "${key}: |" above them`, [key]);
  }

  private pin(direction: Pin['direction'], name: string): Pin {
    const known = this.network.layout.named(direction);
    const pin = known.get(name);
    if (!pin) throw new InputError(unknown(`${direction}put pin`, name, [...known.keys()]));
    return pin;
  }

  private pins<S, T>(
    direction: Pin['direction'],
    given: Record<string, S>,
    read: (spec: S, pin: Pin) => T,
  ): [Pin, T][] {
    if (Object.keys(given).length === 0) throw new FieldError('pins: this must not be empty', ['pins']);
    return Object.entries(given).map(([name, spec]) =>
      this.field(['pins', name], () => {
        const pin = this.pin(direction, name);
        return [pin, read(spec, pin)];
      }),
    );
  }
}
