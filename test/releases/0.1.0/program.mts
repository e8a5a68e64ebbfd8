/**
 * What a user of release 0.1.0 could write. It compiles against that release's declarations, so it must compile
 * against every later one's: mend the library, never this file. It is never run.
 *
 * Values that a user makes are literals, which fail if a member is removed or a new one is required. Values that a
 * user is given are read with `is`, which fails if a member is removed or its type is widened.
 */
import {
  assembleStarp,
  Backlog,
  checkDependencies,
  checkVector,
  createNetwork,
  deliveries,
  diffTraces,
  directionName,
  disassembleStarp,
  exportTrace,
  favourLongRuns,
  FieldError,
  flits,
  gradeSuite,
  InputError,
  LinkError,
  loadNetwork,
  loadSuite,
  loadVector,
  measureCoverage,
  parseVector,
  PinLayout,
  playback,
  readPin,
  record,
  replayVector,
  resolveChip,
  roundRobin,
  RouterFailure,
  runSuite,
  runTraffic,
  shrinkFailure,
  State,
  statistics,
  sweep,
  Topology,
  TraceReader,
  whyNotPassed,
  writePin,
} from 'flitrig';
import type {
  BoardChoice,
  BoardReport,
  ChannelName,
  Chip,
  ChipOptions,
  CompareLevel,
  Curve,
  Delivery,
  DependencyCheck,
  Destination,
  ExportFormat,
  Fabric,
  Failure,
  FailureKind,
  FarmOptions,
  Fault,
  Flit,
  FlitBuffer,
  Grade,
  GradeOptions,
  Handshake,
  Hdl,
  Job,
  Lane,
  Machine,
  Network,
  NetworkConfig,
  NetworkDesign,
  PacketFormat,
  PacketSource,
  Pin,
  PinSpec,
  Place,
  RouterDesign,
  Routers,
  RunBatch,
  RunOptions,
  Send,
  Shard,
  ShrinkResult,
  Statistics,
  StepCompiler,
  SuiteCoverage,
  SuiteOptions,
  SweepOptions,
  SweepProgress,
  SyncMode,
  TraceBatch,
  TraceInfo,
  TrafficOptions,
  Vector,
  VectorResult,
  Wait,
} from 'flitrig';
import { lastValueFrom, type Observable } from 'rxjs';
import { z } from 'zod';

declare function is<T>(...values: T[]): void;
type Maybe<T> = T | undefined;
type Numbers = readonly number[];

// Errors

const place: Place = { file: 'a.yaml', line: 1 };
is<FailureKind>(
  'mismatch',
  'expectation',
  'protocol',
  'deadlock',
  'blocked',
  'livelock',
  'saturation',
  'lost',
  'stray',
);
const failure: Failure = {
  kind: 'lost',
  summary: '',
  cycle: 0,
  node: '',
  board: '',
  port: '',
  pin: '',
  bits: [0],
  channels: [''],
  details: [''],
  place,
};
is<Failure>({ kind: 'lost', summary: '', cycle: 0, details: [] });
is<Place>({ file: '' });
is<Error>(new InputError(''), new InputError('', place), new LinkError(''), new RouterFailure(failure));
is<InputError>(new FieldError('', ['size', 0]), new FieldError('', [], 1));

export function readError(error: unknown) {
  if (error instanceof FieldError) {
    is<readonly PropertyKey[]>(error.path);
    is<Maybe<number>>(error.line);
  } else if (error instanceof InputError) {
    is<'InputError'>(error.name);
    is<Maybe<string>>(error.place?.file);
    is<Maybe<number>>(error.place?.line);
    is<string>(error.reason);
  } else if (error instanceof RouterFailure) {
    const { kind, summary, cycle, node, board, port, pin, bits, channels, details, place } = error.failure;
    is<'RouterFailure'>(error.name);
    is<FailureKind>(kind);
    is<string>(summary, ...details, ...(channels ?? []));
    is<number>(cycle, ...(bits ?? []));
    is<Maybe<string>>(node, board, port, pin);
    is<Maybe<Place>>(place);
  } else if (error instanceof LinkError) is<'LinkError'>(error.name);
}

// Pins, state and topologies

const spec: PinSpec = { name: 'ring_in', width: 13, port: 'x+', data: true };
const layout = new PinLayout([[spec], [{ name: 'reset', width: 1 }]], [[{ name: 'ring_out', width: 13 }]]);
const words = new Int32Array(layout.words);
const bytes = new Uint8Array(8);
const pin: Pin = layout.pins[0];
is<Pin>({ ...spec, direction: 'in', word: 0, shift: 0 });
is<'in' | 'out'>(pin.direction);
is<number>(pin.word, pin.shift, pin.width, layout.hash, layout.imageBit(pin));
is<Map<string, Pin>>(layout.named('in'), layout.named('out'));
is<bigint>(readPin(pin, words), readPin(pin, words, 0));
writePin(pin, 1n, words);
writePin(pin, 1n, words, 0);
for (const image of [layout.inputs, layout.outputs]) {
  is<number>(image.words, image.bytes, image.bitOf(0, 0));
  image.pack(words, bytes, 0);
  image.unpack(bytes, words);
  is<boolean>(image.same(bytes, bytes, 0));
}

const state = new State();
is<number>(state.bytes);
is<Int32Array>(state.int32(1));
is<Uint8Array>(state.uint8(1), ...state.save());
is<Float64Array>(state.float64(1));
state.restore(state.save(state.save()));

const backlog = new Backlog(4, state);
backlog.push(0, [1]);
is<boolean>(backlog.has(0));
is<number>(backlog.peek(0), backlog.shift(0), roundRobin(5, 1), ...assembleStarp(''));
is<string>(directionName(0), disassembleStarp(0));

const grid = new Topology('mesh', [2, 2], false);
is<'mesh' | 'torus'>(grid.kind);
is<boolean>(grid.loopback);
is<number>(
  grid.points,
  grid.diameter,
  grid.nodes,
  grid.hosts,
  grid.firstRouter,
  grid.routerFor(0),
  grid.pointOf(0),
);
is<number>(grid.driverOf(0, 'x+'), grid.origin(0, 'x+'), grid.sharedChannel(0, 'x+'), grid.coordinate(0, 0));
is<number>(
  grid.nodeAt([0, 0]),
  grid.locate('0,0'),
  grid.locate([0, 0]),
  grid.neighbour(0, 0),
  grid.offset(0, 1, 0),
);
is<number[]>(grid.address(0), grid.coordinates(0), [...grid.size]);
is<string>(grid.pinPort('x+'), grid.name(0), grid.describe());
is<Int32Array>(grid.neighbours());

class Ring extends Topology {
  override get nodes() {
    return this.points;
  }

  override describe() {
    return `ring of ${super.describe()}`;
  }
}

// A chip model, with every optional part and with none

const chipOptions: ChipOptions = { depth: 2 };
const config: NetworkConfig = {
  chip: 'ring',
  topology: 'torus',
  size: [4],
  loopback: false,
  options: chipOptions,
  nodes: [
    { node: [0], chip: 'a.yaml' },
    { node: '1', chip: 'b.yaml' },
  ],
};
const routers: Routers = { clock: (node) => node > 0 };
const fault: Fault = {
  help: '',
  parameters: { nth: 3 },
  create(pins, state, parameters) {
    is<Int32Array>(pins, state.int32(parameters.nth));
    return routers;
  },
};
const leastHdl: Hdl = {
  top: 'ring',
  files: ['ring.v'],
  parameters: { A: 1, B: 'b' },
  clock: 'clk',
  port: ({ name }) => name,
};
const hdl: Hdl = {
  ...leastHdl,
  includes: ['.'],
  defines: { A: 1, B: 'b' },
  systemVerilog: true,
  inouts: [{ port: '', value: '', enable: '' }],
};

const leastRouter: RouterDesign = {
  chip: 'ring',
  layout,
  reset: { pin: 'reset', level: 1, ticks: 1 },
  faults: { fault },
  sampleNetwork: { chip: 'ring', topology: 'mesh', size: [4] },
  hdl: () => hdl,
  model(count, pins, state) {
    is<Int32Array>(pins, state.int32(count));
    return routers;
  },
};
const wire = { at: 0, inverted: false };
const router: RouterDesign = {
  ...leastRouter,
  inertBit: (pin, bit) => (bit < pin.width ? 'unused' : undefined),
  harmlessSwap: (pin, bit) => (bit < pin.width ? 'alike' : undefined),
  canTurn: (from, to) => from.startsWith(to),
  wrapped: {
    combinational: false,
    signals: new Map([['a', [wire]]]),
    channels: [
      {
        direction: 'in',
        data: [wire],
        forward: wire,
        back: wire,
        carries: (now, before) => now.forward && before.back,
      },
    ],
    restingPins: (node, coordinates) => Int32Array.of(node, ...coordinates),
  },
};

const lane: Lane = { port: 'x+', vc: 0, role: 'link', pooled: true, vcClass: 0, unstoppable: true };
const lanes = [
  lane,
  ...(['inject', 'eject', 'edge'] as const).map((role): Lane => ({ port: role, vc: 0, role })),
];
const destination: Destination = { node: 0, tag: 0 };
const leastPackets: PacketFormat = {
  wordBits: 8,
  length: (wanted) => wanted ?? 1,
  complete: (flits, lane) => flits.length > lane.vc,
  payload: (flits, lane) => flits.slice(lane.vc),
  destinations: (flits, source, lane) => [destination, { node: source + flits[0], tag: lane.vc }],
  tag: (flits) => flits[0],
  describe: (flits, lane) => `${flits.join()} on ${lane.port}`,
};
const packets: PacketFormat = {
  ...leastPackets,
  answered: true,
  traits: (flits, lane) => ({ asks: flits[0], answers: lane.vc }),
};
is<ReturnType<NonNullable<PacketFormat['traits']>>>(
  {},
  { unlisted: true, untracked: true, asks: 0, answers: 0, adaptive: true, unordered: true, merged: true },
);

const job: Job = [1, 2];
const send: Send = { from: 0, to: [1], data: [1n], extras: chipOptions };
const leastSteps: StepCompiler = {
  send: ({ from, to, data, extras }) => [from, ...to, ...data.map(Number), Number(extras.depth)],
  inject: (flits) => flits.map((flit) => Number(flit & 1n)),
  program: (text) => assembleStarp(text),
  memory: (address, count) => is<number>(address, count),
};
const steps: StepCompiler = {
  ...leastSteps,
  instructions: { names: [''], of: (job) => job.map(disassembleStarp) },
};

const wait: Wait = { channel: 0, node: 0, on: [1], reason: '' };
const buffer: FlitBuffer = { name: '', capacity: 1, flits: [1n], connection: '' };
const handshake: Handshake = { blocked: false, note: '' };
const source: PacketSource = {
  created: (host) => host,
  length: (host) => host,
  destination: (host) => host,
  word: (host, index) => host + index,
  advance: (host) => is<number>(host),
};

function useFabric(fabric: Fabric) {
  is<Network>(fabric.network);
  is<State>(fabric.state);
  is<Int32Array>(fabric.pins);
  is<number>(fabric.tick, fabric.activeUntil, fabric.progressUntil, fabric.batchStart, fabric.stallsEnd);
  is<Maybe<Failure>>(fabric.violation);
  is<Map<number, number>>(fabric.stalls);
  is<Set<number>>(fabric.tampered);
  is<Maybe<PacketSource>>(fabric.source, source);
  if (fabric.source) {
    is<number>(
      fabric.source.created(0),
      fabric.source.length(0),
      fabric.source.destination(0),
      fabric.source.word(0, 0),
    );
    fabric.source.advance(0);
  }
  fabric.flit(0, 1);
  fabric.flit(0, 1, 2, 3);
  fabric.born(0, fabric.tick);
  fabric.working();
  fabric.stirring();
  fabric.violate(0, 'x+', '');
  fabric.violate(0, 'x+', '', ['']);
  is<boolean>(fabric.due(0), fabric.stalled(0), fabric.alarms.isSet(0));
  fabric.alarms.set(0, 1);
  fabric.awake.add(0);
  fabric.awake.fill(1);
  fabric.awake.clear();
  is<number>(fabric.wideFlit(0), fabric.alarms.take(0), fabric.awake.list(words));
  for (const rows of [fabric.flits, fabric.births]) {
    rows.add(0, 1, 2);
    rows.append(words);
    is<number>(rows.length, rows.reserve(3));
    is<Int32Array>(rows.values, rows.take(), rows.lend());
  }
}

const leastMachine: Machine = {
  routers,
  wire: (node) => is<number>(node),
  listeners: (node, outputWord) => [node, outputWord],
  decode: (node) => node > 0,
  clockHost: (node) => node > 0,
  queue: (channel, job) => backlog.push(channel, job),
  write: (node, address, words) => is<bigint>(BigInt(node + address), ...words),
  read: (node, address, count) => [BigInt(node + address + count)],
  waits: () => [wait],
  inspect: (node) => [buffer].slice(node),
};
const machine: Machine = { ...leastMachine, copyOf: (node, word) => node + word };

const leastDesign: NetworkDesign = {
  topology: new Ring('torus', [4]),
  router,
  lanes,
  flitBits: 13,
  ticksPerCycle: 1,
  bootTicks: 0,
  defaultCompare: 'cycle',
  packets,
  steps,
  handshake: (lane, pins) => (pins[lane] ? handshake : { blocked: true, note: '' }),
  build(fabric) {
    useFabric(fabric);
    return machine;
  },
};
const design: NetworkDesign = {
  ...leastDesign,
  unordered: true,
  adaptive: true,
  longestTransit: 1,
  routing: {
    first: (source, destination) => [{ channel: source, state: destination, escape: true }],
    next: ({ channel, state, escape }, destination) => [{ channel, state: state + destination, escape }],
    caveat: '',
  },
};

const leastChip: Chip = {
  name: 'ring',
  options: { depth: z.int().default(2) },
  sendExtras: { urgent: z.boolean().optional() },
  router: (options) => (options.depth ? router : leastRouter),
  network({ chip, topology, size, loopback, options, nodes }) {
    is<Maybe<string>>(chip, nodes?.[0].chip);
    is<Maybe<ChipOptions>>(options);
    return { ...design, topology: new Topology(topology, size, loopback) };
  },
};
const chip: Chip = { ...leastChip, description: null, fileOptions: ['links'] };
is<Chip>({ ...chip, description: {} }, resolveChip('starp'), resolveChip('chip.yaml', '.'));

// Networks

const network: Network = createNetwork(config, (name) => (name === 'ring' ? chip : resolveChip(name)));
is<Network>(createNetwork(config), loadNetwork('network.yaml'), loadNetwork('network.yaml', chipOptions));
is<Chip>(network.chip);
is<NetworkConfig>(network.config);
is<NetworkDesign>(network.design, network.chip.network(config));
is<Topology>(network.topology, network.design.topology);
is<PinLayout>(network.layout, network.design.router.layout);
is<Lane>(...network.lanes, network.laneOf(0));
is<RouterDesign>(network.routerAt(0), network.chip.router({}));
is<number>(
  network.cycleOf(0),
  network.nodeOf(0),
  network.programChannel(0),
  network.edgeChannel(0, 'x+'),
  network.neighbour(0),
);
is<number[]>(
  network.channels(0, 'x+'),
  network.channels(0, 'x+', 0),
  network.channelsLabelled(''),
  network.linkChannels(0, 0),
);
is<string>(network.channelLabel(0), network.describe(), ...network.ports(0));
is<boolean>(network.touches(0, 0));
is<Uint8Array>(network.perChannel(({ vc }) => vc));
is<Job>(network.design.steps.send(send), network.design.steps.inject([1n]), network.design.steps.program(''));
is<Routers>(network.design.router.model(1, words, state));
is<Hdl>(network.design.router.hdl());
is<Handshake>(network.design.handshake(0, words));
is<Destination[]>(network.design.packets.destinations([0], 0, lane));
for (const [node, adapter] of network.adapters) {
  is<RouterDesign>(adapter.design, network.routerAt(node));
  is<Int32Array>(adapter.toBoard(words), adapter.fromBoard(words));
}
const channel: ChannelName = network.channelName(0);
is<ChannelName>({ coordinates: [0], node: '', port: '', vc: 0 });
is<number>(channel.vc, ...channel.coordinates);
is<string>(channel.node, channel.port);

// Options

is<CompareLevel>('cycle', 'flit', 'packet');
is<SyncMode>('predict', 'lockstep');
const boards: BoardChoice[] = [{ port: 'virtual' }, { node: '1,1', port: 'rtl' }];
const runOptions: RunOptions = {
  boards,
  baud: 9600,
  latency: 1,
  faults: ['delay'],
  simulator: 'cxxrtl',
  powerUp: 'zeros',
  timeoutSeconds: 1,
  onStatus: (message) => is<string>(message),
  sync: 'predict',
  compare: 'flit',
  quietWindow: 64,
  tracesPins: 'compact',
  control: {
    released: () => Promise.resolve(),
    holds(emulator) {
      is<Network>(emulator.network);
      is<number>(emulator.tick, emulator.quietSince, emulator.closedSince);
      is<Maybe<number>>(emulator.stallEndAfter(0));
      is<Maybe<Failure>>(emulator.violation);
      is<Int32Array>(emulator.pins(0), emulator.latestFlits());
      is<bigint[]>(emulator.read(0, 0, 1));
      is<Wait[]>(emulator.waits(), emulator.waits(true));
      is<Maybe<FlitBuffer[]>>(emulator.inspect(0));
      is<TraceBatch>(
        emulator.takeBatch(),
        emulator.run(() => true),
      );
      emulator.wire();
      emulator.clock();
      emulator.step();
      emulator.restore(emulator.checkpoint(emulator.checkpoint()));
      emulator.keepAwake(0);
      emulator.wake(0);
      emulator.force(0, words);
      emulator.queue(0, job);
      emulator.write(0, 0, [1n]);
      emulator.stall(0, 1);
      emulator.drive(0, pin, 1n);
      emulator.drive(0, pin, undefined);
      emulator.play(0, undefined);
      emulator.guessFromTable(0);
      return emulator.batchFull;
    },
  },
};
is<RunOptions>(
  {},
  { tracesPins: true, simulator: 'verilator', powerUp: 'ones' },
  { tracesPins: false, powerUp: 7 },
);
const shard: Shard = { index: 1, count: 2 };
const farm: FarmOptions = {
  workers: 2,
  shard,
  queue: '',
  queueTimeoutSeconds: 1,
  onStatus: (message) => is<string>(message),
};
const suiteOptions: SuiteOptions = { ...runOptions, ...farm, trace: 'a.trace', failureFolder: 'out' };
is<SuiteOptions>({}, { boards, control: runOptions.control, tracesPins: true, workers: 1, shard, queue: '' });
is<RunOptions>(suiteOptions);
is<FarmOptions>({}, suiteOptions);
const traffic: TrafficOptions = {
  traffic: 'hot-spot',
  hotSpot: { node: '0', share: 0.1 },
  load: 0.1,
  length: 4,
  cycles: 10,
  hostLoads: { '0': 0.2 },
  mixed: { length: 2, share: 0.5 },
  burst: 2,
  outstanding: 2,
  warmUp: 1,
  packets: 'a.csv',
  seed: 1,
};
is<TrafficOptions>({}, { hotSpot: {} });

// Runs

favourLongRuns();
favourLongRuns(1e9);
const run = runTraffic(network, { ...traffic, ...runOptions });
is<Observable<RunBatch>>(
  run,
  runTraffic(network),
  runTraffic(network, { load: 0.1, boards, tracesPins: true, control: runOptions.control }),
);

function readBatch(batch: TraceBatch) {
  is<number>(batch.start, batch.end);
  is<Int32Array>(batch.pins, batch.flits, batch.births);
  is<Maybe<Int32Array>>(batch.compact?.journal, batch.compact?.copies, batch.compact?.snapshot);
}

function readBoard(board: BoardReport) {
  is<Numbers>(board.node);
  is<Maybe<string>>(board.router);
  is<string>(board.port);
  is<number>(board.cycles, board.flits, board.checkedPins, board.roundTrips, board.rollbacks, board.retries);
  is<number>(board.bytesSent, board.bytesReceived, board.bytesDropped, board.roundTripTime);
}

function readDelivery({ node, tick, payload, sent, completes, stray, unlisted }: Delivery) {
  is<number>(node, tick, ...payload);
  is<boolean>(completes, stray, unlisted ?? false);
  if (!sent) return;
  is<number>(sent.source, sent.number, sent.created, sent.length, ...sent.payload);
  is<string>(sent.port);
  is<Destination>(...sent.destinations, ...sent.awaited);
}

const info: TraceInfo = { title: '', seed: 1, boards: [{ node: '0', port: 'virtual' }] };
run.pipe(record('a.trace', network, info)).subscribe((batch: RunBatch) => {
  readBatch(batch);
  is<number>(batch.sent);
  batch.deliveries.forEach(readDelivery);
  batch.boards.forEach(readBoard);
});
const [flit]: Flit[] = await lastValueFrom(run.pipe(flits(network)));
is<number>(flit.tick, flit.channel);
is<bigint>(flit.value);
is<Observable<Delivery[]>>(run.pipe(deliveries(network)), playback('a.trace').pipe(deliveries(network)));
is<Observable<Flit[]>>(
  playback('a.trace').pipe(record('b.trace', network, { title: '', boards: [] }), flits(network)),
);

const totals: Statistics = await lastValueFrom(run.pipe(statistics(network, 10)));
is<Observable<Statistics>>(run.pipe(statistics(network, 10, 1)));
is<number>(totals.cycles, totals.packets.sent, totals.packets.delivered, totals.throughput, totals.flitHops);
is<number>(
  totals.latency.mean,
  totals.latency.max,
  totals.latency.deviation,
  totals.channelUse.mean,
  totals.channelUse.max,
);
is<number>(totals.injectionRate, totals.ejectionRate);
is<boolean>(totals.saturated);
totals.boards.forEach(readBoard);

// Traces

const reader = new TraceReader('a.trace');
is<string>(reader.file, reader.info.title, reader.info.boards[0].node, reader.info.boards[0].port);
is<TraceInfo>(reader.info);
is<boolean>(reader.complete);
is<number>(reader.firstTick, reader.ending().end, reader.info.seed ?? 0);
is<Maybe<string>>(reader.warning);
is<Maybe<Failure>>(reader.ending().failure, diffTraces(reader, reader), diffTraces(reader, reader, 'packet'));
[...reader.batches(1)].forEach(readBatch);
const batch: TraceBatch = { start: 0, end: 1, pins: words, flits: words, births: words };
const formats: ExportFormat[] = ['jsonl', 'csv', 'vcd'];
is<Generator<string, void>>(
  exportTrace(reader.network, reader.batches(), formats[0]),
  exportTrace(network, [batch], 'vcd', [0]),
);
reader.close();

// Vectors and suites

const vector: Vector = loadVector('a.yaml');
const vectors: Vector[] = [parseVector(''), parseVector('', 'a.yaml'), ...loadSuite(['vectors'])];
is<string>(vector.name, vector.file);
is<Network>(vector.network);
is<number>(vector.underTest);
is<Vector>({
  name: '',
  file: '',
  network,
  underTest: 0,
  steps: [
    { kind: 'send', channel: 0, job },
    { kind: 'run', until: 'idle', line: 2 },
  ],
});
is<Observable<RunBatch>>(replayVector(vector), replayVector(vector, runOptions));

type Pattern = { value: bigint; mask: bigint };
for (const step of vector.steps) {
  is<Maybe<number>>(step.line);
  if (step.kind === 'send' || step.kind === 'inject' || step.kind === 'program')
    is<number>(step.channel, ...step.job);
  if (step.kind === 'write') is<[number, number, readonly bigint[]]>([step.node, step.address, step.words]);
  if (step.kind === 'stall') is<number>(step.cycles, ...step.channels);
  if (step.kind === 'drive') is<[number, Pin, Maybe<bigint>]>([step.node, ...step.pins[0]]);
  if (step.kind === 'run') is<number | 'idle' | 'deadlock' | 'livelock'>(step.until);
  if (step.kind === 'table') {
    const { values, mask, line } = step.table.row(0);
    is<number>(step.node, step.lineOf(0) ?? line, step.table.ticks, step.table.checkedBits);
    step.table.add(values, mask, 1, line);
    step.table.apply(0, words, 0, 1);
  }
  if (step.kind !== 'expect') continue;
  const { expectation: wanted } = step;
  is<number>(wanted.node);
  if (wanted.kind === 'received') is<Pattern>(...wanted.payloads[0]);
  if (wanted.kind === 'flits')
    is<[string, Numbers, Pattern, Maybe<Pattern>]>([
      wanted.port,
      wanted.channels,
      wanted.flits[0],
      wanted.at?.[0],
    ]);
  if (wanted.kind === 'words') is<[number, Pattern]>([wanted.address, wanted.words[0]]);
  if (wanted.kind === 'pins') is<readonly [Pin, Pattern]>(...wanted.pins);
  if (wanted.kind === 'latency') is<number>(wanted.min, wanted.max);
}

const result: VectorResult = await checkVector(vector, suiteOptions);
is<Promise<VectorResult>>(checkVector(vector));
is<Observable<VectorResult>>(runSuite(vectors), runSuite(vectors, suiteOptions));
is<string>(result.name, result.file);
// A later release may add a status, but these four must stay.
is<VectorResult['status']>('passed', 'failed', 'skipped', 'error');
is<number>(result.cycles, result.seconds);
is<boolean>(...result.exercised, result.forAnotherChip ?? false);
is<Maybe<Failure>>(result.failure);
is<Maybe<string>>(
  result.reason,
  result.traces?.model,
  result.traces?.board,
  result.ranOn?.worker,
  result.ranOn?.port,
);
result.boards.forEach(readBoard);
is<Maybe<string>>(
  whyNotPassed([result], suiteOptions),
  whyNotPassed(
    [{ name: '', file: '', status: 'passed', cycles: 0, seconds: 0, boards: [], exercised: [] }],
    {},
  ),
);

// A suite's quality

const gradeOptions: GradeOptions = { compare: 'cycle', quietWindow: 64 };
const grade: Grade = await lastValueFrom(gradeSuite(vectors, { ...gradeOptions, ...farm }));
is<Observable<Grade>>(gradeSuite(vectors), gradeSuite(vectors, { compare: 'flit', workers: 1 }));
is<CompareLevel>(grade.compare);
is<number>(grade.vectors, grade.faults, grade.caught);
is<string>(grade.router, grade.missed[0].fault, grade.missed[0].description);
is<string>(grade.unobservable[0].fault, grade.unobservable[0].description, grade.unobservable[0].reason);

const coverage: SuiteCoverage = await measureCoverage(vectors, runOptions);
is<Promise<SuiteCoverage>>(measureCoverage(vectors));
is<string>(coverage.skipped[0].file, coverage.skipped[0].reason, coverage.routers[0].router);
for (const kind of ['ports', 'turns', 'vcs', 'blocked', 'instructions', 'pins'] as const) {
  const { covered, total, holes } = coverage.routers[0][kind];
  is<number>(covered, total, coverage.routers[0].vectors);
  is<string[]>(holes);
}

const shrunk: Maybe<ShrinkResult> = await shrinkFailure('a.yaml', 'b.yaml', runOptions);
if (shrunk) {
  is<string>(shrunk.text);
  is<Failure>(shrunk.failure, shrunk.original.failure);
  is<number>(shrunk.steps, shrunk.packets, shrunk.runs, shrunk.original.packets);
}

// Studies

const check: DependencyCheck = checkDependencies(network);
is<boolean>(check.deadlockFree);
is<'direct' | 'extended'>(check.graph);
is<number>(check.channels, check.dependencies);
is<Maybe<string>>(check.note, ...(check.cycle ?? []));

const sweepOptions: SweepOptions = {
  vary: { depth: [1, 2] },
  loads: [0.1],
  seeds: 2,
  traffic,
  workers: 1,
  shard,
};
is<FarmOptions>(sweepOptions);
is<Observable<SweepProgress>>(sweep('network.yaml'), sweep('network.yaml', farm));
const progress: SweepProgress = await lastValueFrom(sweep('network.yaml', sweepOptions));
const curve: Curve = progress.curves[0];
is<string>(curve.label);
is<ChipOptions>(curve.options);
is<Maybe<number>>(curve.saturation?.sustained, curve.saturation?.saturated);
for (const { load, latency, throughput, saturated, failure } of curve.points) {
  is<number>(progress.runs, load, latency.mean, throughput.mean);
  is<Maybe<number>>(latency.margin, throughput.margin);
  is<boolean>(saturated);
  is<Maybe<Failure>>(failure);
}
