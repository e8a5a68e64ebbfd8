import { relative, resolve, sep } from 'node:path';
import { Document, isSeq } from 'yaml';
import { elaborate, type Elaboration, type Port } from '../board/rtl/ports.js';
import { ToolFailure } from '../board/rtl/tools.js';
import type { Description } from '../chips/registry.js';
import { InputError } from '../core/errors.js';
import { unknown } from '../core/text.js';

export interface WrapOptions {
  readonly files: readonly string[];
  readonly top: string;
  readonly clock: string;
  readonly reset?: string;
  /** Default: low if the name says so, as `rst_n` does, and otherwise high. */
  readonly resetLevel?: 0 | 1;
  readonly includes?: readonly string[];
  readonly defines?: Description['defines'];
  readonly parameters?: Description['parameters'];
  /** The folder that chip.yaml will be in. Its paths start there. */
  readonly folder: string;
}

const RESET_TICKS = 4;

/** Such as rst_n, rstn, rst_ni, aresetn, reset_b and nreset. */
export function looksActiveLow(name: string): boolean {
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
  const { top, clock, reset, files, includes = [], defines = {}, parameters = {}, folder } = options;
  const hdl = { top, clock, files, includes, defines, parameters };
  let systemverilog: true | undefined;
  const { ports, combinational } = await elaborate(hdl, reset).catch(
    (error: unknown): Promise<Elaboration> => {
      if (!(error instanceof ToolFailure) || files.every((file) => file.endsWith('.sv'))) throw error;
      // Plenty of .v files hold SystemVerilog.
      systemverilog = true;
      return elaborate({ ...hdl, systemVerilog: true }, reset);
    },
  );
  onePin(ports, clock, '--clock');
  if (reset !== undefined)
    onePin(
      ports.filter(({ name }) => name !== clock),
      reset,
      '--reset',
    );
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
    systemverilog,
    clock,
    reset:
      reset === undefined
        ? undefined
        : { pin: reset, level: options.resetLevel ?? (looksActiveLow(reset) ? 0 : 1), ticks: RESET_TICKS },
    combinational,
    pins: ports.filter(({ name }) => name !== clock),
  };
}

/** Keeps what a user has added to an earlier description: its name, ties, channels and fields. */
export function carryOver(fresh: Description, earlier: Description): Description {
  const pins = fresh.pins.map((pin) => ({
    ...pin,
    tie: earlier.pins.find(({ name }) => name === pin.name)?.tie,
  }));
  return { ...fresh, name: earlier.name, pins, channels: earlier.channels, fields: earlier.fields };
}

export function descriptionText(description: Description): string {
  const document = new Document(description);
  for (const key of ['pins', 'channels']) {
    const list = document.get(key);
    if (isSeq(list)) for (const item of list.items) Object.assign(item as object, { flow: true });
  }
  if (!description.channels)
    document.comment =
      ' To test by flits, and to place the design among neighbours, add channels and fields: see docs/own-design.md.';
  return document.toString({ lineWidth: 0 });
}
