import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { InputError, NoNetlistError } from '../../base/errors.js';
import { failureLines } from '../../base/failure-text.js';
import { copyOutputFile, writeOutputFile } from '../../base/output-file.js';
import { readText } from '../../base/text-file.js';
import { plural } from '../../base/text.js';
import { channelList, withoutReplacedDraft, wrappedChip, type Description } from '../../chips/registry.js';
import type { RouterDesign } from '../../core/chip.js';
import { boardTop } from '../../hdl/bitstream.js';
import { descriptionText, withDraft } from '../../hdl/description-text.js';
import { readFileLists } from '../../hdl/file-list.js';
import { netlistsOf } from '../../hdl/netlists.js';
import { isStartingNetwork, startingNetwork } from '../../hdl/starting-network.js';
import { carryOver, describeDesign, type WrapOptions } from '../../hdl/wrap.js';
import type { Circuit } from '../../netlist/circuit.js';
import { ZERO } from '../../netlist/gates.js';
import { resolveChip } from '../../vectors/files/chip-file.js';
import { noteSuspects } from '../description-note.js';
import { shellPath } from '../shell-path.js';
import { EXIT, note, print } from '../terminal.js';

interface WrapFlags extends Pick<WrapOptions, 'top' | 'clock' | 'reset'> {
  readonly resetActive?: 'high' | 'low';
  readonly fileList?: string[];
  readonly relativeList?: string[];
  readonly include?: string[];
  readonly define?: string[];
  readonly parameter?: string[];
  readonly out: string;
}

/** Reads `NAME=VALUE`s. A bare name has the value `fallback`, if there is one. */
function settings(
  flag: string,
  texts: readonly string[] = [],
  fallback?: number,
): Record<string, number | string> {
  return Object.fromEntries(
    texts.map((text) => {
      const [, name, value = fallback] = /^([^=]+)(?:=(.*))?$/s.exec(text) ?? [];
      if (!name || value === undefined) throw new InputError(`${flag} "${text}" must be NAME=VALUE`);
      return [
        name,
        /^(-?\d+|0x[\da-f]+)$/i.test(String(value)) && Number.isSafeInteger(Number(value))
          ? Number(value)
          : value,
      ];
    }),
  );
}

/** Lists that share a part name its files twice, and a module can be declared only once. */
const distinct = (paths: readonly string[]): string[] => [
  ...new Map(paths.map((path) => [resolve(path), path])).values(),
];

/** Says why, if the design cannot be a netlist. */
async function circuitFor(design: RouterDesign): Promise<Circuit | undefined> {
  try {
    return (await netlistsOf([design], { onStatus: note }))[0].program.circuit;
  } catch (error) {
    if (!(error instanceof NoNetlistError)) throw error;
    note(`${error.reason}. So it needs a board, such as --board rtl`);
    return undefined;
  }
}

function describeSize({ gateCount, registers, memories, netlist }: Circuit): string {
  const stored = registers.map((index) => netlist.registers[index]).filter(({ kind }) => kind === 'register');
  const latches = stored.filter(({ clock }) => clock === ZERO).length;
  const bits = memories.reduce(
    (sum, index) => sum + netlist.memories[index].width * netlist.memories[index].size,
    0,
  );
  return [
    plural(gateCount, 'gate'),
    plural(stored.length - latches, 'flip-flop'),
    ...(latches > 0 ? [`${latches} ${latches === 1 ? 'latch' : 'latches'}`] : []),
    ...(bits > 0 ? [plural(bits, 'memory bit')] : []),
  ].join(', ');
}

export default async function wrap(files: string[], flags: WrapFlags): Promise<number> {
  const { top, clock, reset, resetActive, out: folder } = flags;
  const listed = readFileLists(flags.fileList ?? [], flags.relativeList);
  const resetLevel = resetActive && (resetActive === 'high' ? 1 : 0);
  const fresh = await describeDesign({
    files: distinct([...listed.files, ...files]),
    top,
    clock,
    reset,
    resetLevel,
    includes: distinct([...(flags.include ?? []), ...listed.includes]),
    libraries: listed.libraries,
    defines: settings('--define', [...listed.defines, ...(flags.define ?? [])], 1),
    parameters: settings('--parameter', flags.parameter),
    folder,
    onLimit: note,
    onStatus: note,
  });

  const file = join(folder, 'chip.yaml');
  const earlier = existsSync(file) ? readText(file) : undefined;
  const { description: merged, guesses } =
    earlier === undefined
      ? withDraft(fresh)
      : {
          description: carryOver(
            fresh,
            resolveChip(file).description as Description,
            resetActive !== undefined,
          ),
        };
  const circuit = await circuitFor(wrappedChip(merged, folder).router({}));
  // A pulse that begins with its falling edge gives those registers the inputs of the same cycle, as a system does.
  const fallsFirst = merged.edge === undefined && circuit?.clocked[1] === true;
  const description: Description = fallsFirst ? { ...merged, edge: 'falling' } : merged;
  const chip = wrappedChip(description, folder);
  const design = chip.router({});
  const [text, verilog] = [
    descriptionText({ description, guesses }, earlier && withoutReplacedDraft(earlier)),
    boardTop(design),
  ];
  if (earlier !== undefined && earlier !== text) {
    copyOutputFile(file, `${file}.bak`);
    note(
      `kept the name, reset timing, ties, channels, fields and other settings of the earlier chip.yaml, which is now ${file}.bak`,
    );
  }
  writeOutputFile(file, [text]);
  writeOutputFile(join(folder, 'board_top.v'), [verilog]);
  const [networkFile, network] = [join(folder, 'network.yaml'), startingNetwork(chip, circuit !== undefined)];
  const writesNetwork =
    network !== undefined && (!existsSync(networkFile) || isStartingNetwork(readText(networkFile)));
  if (writesNetwork) writeOutputFile(networkFile, [network]);
  const check = circuit && (await noteSuspects(resolveChip(file)));
  const ports = channelList(description).map(({ port }) => port);
  const takesTraffic =
    check !== undefined || (['inject', 'eject'].every((port) => ports.includes(port)) && description.fields);
  const board = circuit ? '' : ' --board rtl';

  const { inputs, outputs } = design.layout;
  const level = description.reset?.level === 0 ? 'low' : 'high';
  print(
    `wrote ${file}${writesNetwork ? `, ${networkFile}` : ''} and ${join(folder, 'board_top.v')}`,
    `${top}: ${plural(description.pins.length, 'pin')}, in ${inputs.bytes} bytes of inputs and ${outputs.bytes} of outputs`,
    ...(circuit ? [`netlist: ${describeSize(circuit)}`] : []),
    ...(fallsFirst
      ? ['edge: falling, since some registers take that edge; each pulse of the clock begins with it']
      : []),
    ...(guesses
      ? [`channels: guessed ${ports.length} from the pins' names; read them, and take out each "guess: true"`]
      : []),
    ...(check
      ? [
          `check: ${check.failure ? `fails; ${failureLines(check.failure)[0]}` : `the Verilog does as chip.yaml says, in ${plural(check.runs, 'run')}`}`,
        ]
      : []),
    reset === undefined
      ? 'no reset: each run starts where the last one ended'
      : `reset: ${reset}, active ${level}${resetActive ? '' : `${description.reset?.level === fresh.reset?.level ? ' by its name' : ' as before'}; --reset-active overrides that`}`,
    takesTraffic && network !== undefined
      ? `next: flitrig run ${shellPath(networkFile)}${board}`
      : `next: flitrig import SIMULATION.vcd --chip ${shellPath(file)} --out vector.yaml, then flitrig test vector.yaml${board}`,
  );
  return EXIT.passed;
}
