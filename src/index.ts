/** The library's public face. docs/library.md shows it in use. */
export type { TraceBatch } from './core/batch.js';
export type { CompareLevel, NetworkConfig } from './core/chip.js';
export {
  InputError,
  LinkError,
  RouterFailure,
  type Failure,
  type FailureKind,
  type Place,
} from './core/errors.js';
export type { ChannelName, Network } from './core/network.js';
export { favourLongRuns } from './core/node-loop.js';

/** What a chip model of your own needs: docs/own-model.md. */
export type {
  Chip,
  ChipOptions,
  Destination,
  Fault,
  FlitBuffer,
  Handshake,
  Hdl,
  Job,
  Lane,
  Machine,
  NetworkDesign,
  PacketFormat,
  PacketSource,
  RouterDesign,
  Routers,
  Send,
  StepCompiler,
  Wait,
} from './core/chip.js';
export { Backlog } from './core/backlog.js';
export { FieldError } from './core/errors.js';
export type { Fabric } from './core/fabric.js';
export { PinLayout, readPin, writePin, type Pin, type PinSpec } from './core/pins.js';
export { State } from './core/state.js';
export { directionName, Topology } from './core/topology.js';
export { roundRobin } from './chips/arbiter.js';
export { resolveChip } from './vectors/chip-file.js';

export { createNetwork } from './chips/registry.js';
export { assemble as assembleStarp, disassemble as disassembleStarp } from './chips/starp/assembler.js';

export { diffTraces } from './trace/diff.js';
export { exportTrace, type ExportFormat } from './trace/export.js';
export type { Flit } from './trace/flits.js';
export type { TraceInfo } from './trace/format.js';
export { deliveries, flits, playback, record } from './trace/operators.js';
export type { Delivery } from './trace/packets.js';
export { TraceReader } from './trace/reader.js';

export type { BoardChoice } from './board/bench.js';
export type { BoardReport } from './board/board-watch.js';
export type { RunBatch } from './board/rig.js';
export type { RunOptions } from './board/run.js';
export type { SyncMode } from './board/sync/driver.js';

export type { FarmOptions } from './farm/executor.js';
export type { Shard } from './farm/shard.js';

export { gradeSuite, type Grade } from './vectors/assurance/grade-suite.js';
export type { GradeOptions } from './vectors/assurance/grade.js';
export { measureCoverage, shrinkFailure } from './vectors/assurance/on-own-bench.js';
export type { SuiteCoverage } from './vectors/assurance/router-suites.js';
export type { ShrinkResult } from './vectors/assurance/shrink-sources.js';
export { checkVector } from './vectors/check.js';
export { loadSuite } from './vectors/suite-files.js';
export { loadNetwork } from './vectors/network-file.js';
export { replayVector } from './vectors/replay.js';
export { runSuite, whyNotPassed, type SuiteOptions, type VectorResult } from './vectors/suite.js';
export { loadVector, parseVector } from './vectors/vector-file.js';
export type { Vector } from './vectors/vector.js';

export { statistics, type Statistics } from './studies/statistics.js';
export { runTraffic, type TrafficOptions } from './studies/traffic-run.js';
export { checkDependencies, type DependencyCheck } from './studies/dependency-graph.js';
export { sweep, type Curve, type SweepOptions, type SweepProgress } from './studies/sweep/sweep.js';
