/** The library. docs/library.md shows it in use. */
export { FieldError, InconclusiveError, InputError, LinkError, RouterFailure } from './base/errors.js';
export type { Failure, FailureKind, Place } from './base/errors.js';
export type { TraceBatch } from './core/batch.js';
export type { ChannelName } from './core/channels.js';
export type { ChipOptions, CompareLevel, NetworkConfig } from './core/chip.js';
export type { Network } from './core/network.js';
export { favourLongRuns } from './core/node-loop.js';
export { createNetwork, type HeaderModule } from './chips/registry.js';
export { assemble as assembleStarp, disassemble as disassembleStarp } from './chips/starp/assembler.js';

// For a chip model of your own: docs/own-model.md.
export { Backlog } from './core/backlog.js';
export type { Fault, Hdl, RouterDesign, Routers, Variant } from './core/chip.js';
export type { FlitBuffer, Handshake, Lane, Machine, Wait } from './core/chip.js';
export type {
  Destination,
  Job,
  PacketFormat,
  PacketSource,
  RandomStep,
  Send,
  StepCompiler,
} from './core/chip.js';
export type { Chip, Fabric, NetworkDesign } from './core/network.js';
export type { Copy, Debt, Exit, Forwarding, PortListener, PortMonitor, RouterPort } from './core/ports.js';
export { PinLayout, readPin, writePin, type Pin, type PinSpec } from './core/pins.js';
export type { Dice } from './core/random.js';
export { State } from './core/state.js';
export { directionName, Topology } from './core/topology.js';
export { roundRobin } from './chips/arbiter.js';

export { diffTraces } from './trace/diff.js';
export type { Flit } from './trace/flits.js';
export type { TraceInfo } from './trace/format.js';
export { deliveries, flits, playback, record } from './trace/operators.js';
export type { Delivery } from './trace/packets.js';
export { TraceReader } from './trace/reader.js';
export { exportTrace, type ExportFormat } from './waveforms/export.js';

export type { BoardReport } from './run/board-monitor.js';
export type { BoardChoice, RunOptions } from './run/options.js';
export type { RunBatch } from './run/rig.js';
export type { SyncMode } from './run/sync/driver.js';
export type { TrafficOptions } from './run/traffic-plan.js';
export { runTraffic } from './run/traffic-run.js';
export type { FarmOptions } from './farm/executor.js';
export type { Shard } from './farm/shard.js';

export { checkVector } from './vectors/check.js';
export { resolveChip } from './vectors/files/chip-file.js';
export { loadSuite } from './vectors/files/discovery.js';
export { loadNetwork } from './vectors/files/network-file.js';
export { loadVector, parseVector } from './vectors/files/vector-file.js';
export { replayVector } from './vectors/replay.js';
export { runSuite, whyNotPassed, type SuiteOptions, type VectorResult } from './vectors/suite.js';
export type { Vector } from './vectors/vector.js';

export { diagnose, type DiagnoseOptions, type Diagnosis, type Suspect } from './assurance/gates/diagnose.js';
export {
  gradeGates,
  type GateGrade,
  type GateGradeOptions,
  type ModuleGrade,
} from './assurance/gates/grade-gates.js';
export type { NetFault, NetPlace } from './assurance/gates/report.js';
export { gradeSuite, type Grade } from './assurance/grade-suite.js';
export type { GradeOptions } from './assurance/grade.js';
export { measureCoverage, type SuiteCoverage } from './assurance/router-suites.js';
export { shrinkFailure, type ShrinkResult } from './assurance/shrink-sources.js';
export { checkDependencies, type DependencyCheck } from './studies/dependency-graph.js';
export { statistics, type Statistics } from './studies/statistics.js';
export { sweep, type Curve, type SweepOptions, type SweepProgress } from './studies/sweep/sweep.js';
