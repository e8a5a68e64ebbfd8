import { relative, resolve, sep } from 'node:path';
import { InputError } from '../base/errors.js';
import { unknown } from '../base/text.js';
import type { Description } from '../chips/registry.js';
import { FLAT } from './array-ports.js';
import { elaborate, type Port } from './elaborate.js';
import { withLibraries, type Libraries } from './library.js';

export interface WrapOptions {
  readonly files: readonly string[];
  readonly top: string;
  readonly clock: string;
  readonly reset?: string;
  /** Default: low if the name says so, as `rst_n` does, and otherwise high. */
  readonly resetLevel?: 0 | 1;
  readonly includes?: readonly string[];
  /** Where missing modules are sought, before the include folders. */
  readonly libraries?: Libraries;
  readonly defines?: Description['defines'];
  readonly parameters?: Description['parameters'];
  /** The folder that chip.yaml will be in. Its paths start there. */
  readonly folder: string;
  /** Called with a message for each limitation that the design will have. */
  readonly onLimit?: (message: string) => void;
  /** Called as each tool starts. */
  readonly onStatus?: (message: string) => void;
}

const RESET_TICKS = 4;
/** Enough for a reset synchroniser. */
const RESET_WAIT = 4;

/** Such as rst_n, rstn, rst_ni, aresetn, reset_b and nreset. */
function looksActiveLow(name: string): boolean {
  return /(_n|_b|_l|(rst|reset|res|clr|clear)n)(_?i|_in)?$|^(i_)?n_?(rst|reset)/i.test(name);
}

function onePin(ports: readonly Port[], name: string, what: string): void {
  const candidates = ports
    .filter(({ direction, width }) => direction === 'in' && width === 1)
    .map((port) => port.name);
  if (!candidates.includes(name))
    throw new InputError(`${what}: ${unknown('one-bit input', name, candidates)}`);
}

/** Reads a module's ports, and describes it for a chip.yaml. */
export async function describeDesign(options: WrapOptions): Promise<Description> {
  const { top, includes = [], defines = {}, parameters = {}, folder } = options;
  const given = { top, clock: options.clock, files: options.files, includes, defines, parameters };
  const files = withLibraries(given, options.libraries ?? { folders: [], extensions: [], files: [] });
  if (files.length === 0)
    throw new InputError(`no file holds ${top}: name the design's files, or a list of them with -f`);
  const {
    ports,
    arrays,
    combinational,
    systemVerilog,
    otherClocks = [],
    yosysRefusal,
  } = await elaborate({ ...given, files }, options.reset, options.onStatus);
  const { clock, reset } = options;
  onePin(ports, clock, '--clock');
  const pins = ports.filter(({ name }) => name !== clock);
  if (reset !== undefined) onePin(pins, reset, '--reset');
  for (const pin of otherClocks) {
    options.onLimit?.(
      `${pin} is a clock too, but only ${clock} is pulsed; put a module around the design that joins them`,
    );
  }
  if (arrays.length > 0) {
    options.onLimit?.(
      `each array port (${arrays.join(', ')}) is one pin, with its lowest index in the lowest bits; for a flow of your own, board_top.v expects a vector named like ${arrays[0]}${FLAT}`,
    );
  }
  if (yosysRefusal) {
    options.onLimit?.(
      `only Verilator reads this design, so cxxrtl and \`flitrig bitstream\` will not. ${yosysRefusal}`,
    );
  }
  const nearby = (path: string): string =>
    relative(resolve(folder), resolve(path)).split(sep).join('/') || '.';
  const ifAny = <T extends object>(value: T): T | undefined =>
    Object.keys(value).length > 0 ? value : undefined;
  return {
    name: top,
    top,
    files: files.map(nearby),
    includes: ifAny(includes.map(nearby)),
    defines: ifAny(defines),
    parameters: ifAny(parameters),
    systemverilog: systemVerilog,
    clock,
    reset:
      reset === undefined
        ? undefined
        : {
            pin: reset,
            level: options.resetLevel ?? (looksActiveLow(reset) ? 0 : 1),
            ticks: RESET_TICKS,
            wait: RESET_WAIT,
          },
    combinational,
    pins,
  };
}

/** Keeps all that a user can have added to an earlier description. The rest follows from the sources and the flags, which with `hasLevel` gave that of reset. */
export function carryOver(fresh: Description, earlier: Description, hasLevel = false): Description {
  const pins = fresh.pins.map((pin) => ({
    ...pin,
    tie: earlier.pins.find(({ name }) => name === pin.name)?.tie,
  }));
  const reset =
    fresh.reset && earlier.reset
      ? {
          ...earlier.reset,
          ...((hasLevel || fresh.reset.pin !== earlier.reset.pin) && {
            pin: fresh.reset.pin,
            level: fresh.reset.level,
          }),
        }
      : fresh.reset;
  const combinational = fresh.combinational ?? earlier.combinational;
  const added = Object.entries(earlier).filter(([key]) => !(key in fresh));
  return { ...fresh, name: earlier.name, reset, combinational, pins, ...Object.fromEntries(added) };
}
