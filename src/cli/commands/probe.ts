import { InputError, LinkError } from '../../base/errors.js';
import { hex, plural } from '../../base/text.js';
import { runConformance, type CheckResult } from '../../board/conformance/suite.js';
import { probe, type ProbeReport } from '../../board/probe.js';
import { DEFAULT_OPTIONS } from '../../board/variant.js';
import { CHIPS } from '../../chips/registry.js';
import { chipDesign, type ChipFlags } from '../chip-flags.js';
import type { RunFlags } from '../flags.js';
import { EXIT, note, print, printJson, printVerdict } from '../terminal.js';

interface ProbeFlags extends Partial<ChipFlags>, Pick<RunFlags, 'baud' | 'timeout' | 'json'> {
  readonly conformance?: boolean;
}

async function list({ json }: ProbeFlags): Promise<number> {
  const { listPorts, stableName } = await import('../../board/ports/discovery.js');
  const found = await listPorts();
  const ports = found.map((port) => ({ ...port, name: stableName(port, found) }));
  if (json) printJson({ ports });
  else if (ports.length === 0)
    print('no serial ports found; `flitrig board --chip starp` serves a virtual one');
  else
    print(
      ...ports.map(({ path, name = '', description = '' }) =>
        `${path.padEnd(16)} ${name.padEnd(24)} ${description}`.trimEnd(),
      ),
    );
  return EXIT.passed;
}

function describeOptions({ behaviourOptions, allOptions }: ProbeReport): string {
  if (behaviourOptions === 0) return 'not stated';
  const behaviour =
    behaviourOptions === DEFAULT_OPTIONS ? 'the defaults' : `not the defaults (${hex(behaviourOptions, 32)})`;
  if (allOptions === behaviourOptions) return behaviour;
  return `${behaviour}; timing ${allOptions === 0 ? 'not stated' : `of its own (${hex(allOptions, 32)})`}`;
}

function printReport(report: ProbeReport): void {
  print(
    `port        ${report.port}${report.baud === undefined ? '' : ` at ${report.baud} baud`}`,
    `board       ${report.chip}, pin layout ${hex(report.layout, 32)}, protocol version ${report.version}`,
    `options     ${describeOptions(report)}`,
    `room        ${report.requestRoom} bytes of requests, ${plural(report.replySlots, 'slot')} for replies of ${report.replyRoom}`,
    `round trip  ${report.roundTrip.toFixed(1)} ms`,
    `errors      ${report.lost} of ${plural(report.frames, 'frame')} lost, in ${report.bytes} bytes`,
    ...(report.advice.length > 0 ? report.advice : ['none; the link is sound']).map(
      (line) => `advice      ${line}`,
    ),
  );
}

function printCheck({ name, problem }: CheckResult): void {
  if (problem === undefined) printVerdict('PASS', 'green', name);
  else printVerdict('FAIL', 'red', `${name}: ${problem}`);
}

/** The name that a board sends is only looked up among the bundled chips. Taken as a path, it could make us run code. */
function chipOn({ chip: greeted }: ProbeReport, { chip: given }: ProbeFlags): string {
  if (given !== undefined) return given;
  const chip = CHIPS.find(({ name }) => name === greeted.toLowerCase());
  if (!chip) throw new InputError(`the board holds "${greeted}", which is no bundled chip; give --chip`);
  return chip.name;
}

async function examine(port: string, flags: ProbeFlags): Promise<number> {
  const options = { baud: flags.baud, timeoutSeconds: flags.timeout, onStatus: note };
  const report = await probe(port, options);
  if (!flags.json) printReport(report);
  const onResult = flags.json ? undefined : printCheck;
  const conformance = flags.conformance
    ? await runConformance(port, chipDesign({ chip: chipOn(report, flags), option: flags.option }), {
        ...options,
        baud: report.baud,
        onResult,
      })
    : undefined;
  const failed = conformance?.filter(({ problem }) => problem !== undefined).length ?? 0;
  if (flags.json) printJson({ ...report, conformance });
  else if (conformance) print(`${conformance.length - failed} passed, ${failed} failed`);
  return failed > 0 ? EXIT.linkFailed : EXIT.passed;
}

export default async function probeCommand(port: string | undefined, flags: ProbeFlags): Promise<number> {
  if (port === undefined) return list(flags);
  try {
    return await examine(port, flags);
  } catch (error) {
    if (!(error instanceof LinkError)) throw error;
    if (flags.json) printJson({ port, error: error.message });
    throw new LinkError(`${port}: ${error.message}`);
  }
}
