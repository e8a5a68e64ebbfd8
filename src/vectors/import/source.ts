import { InputError } from '../../base/errors.js';
import type { Network } from '../../core/network.js';
import { CsvRecording, type CsvOptions } from '../../waveforms/csv-recording.js';
import { readNote } from '../../waveforms/export-note.js';
import { formatOf, type WaveformFormat } from '../../waveforms/format.js';
import { IrsimRecording } from '../../waveforms/irsim-recording.js';
import { PinMap } from '../../waveforms/pin-map.js';
import type { Recording } from '../../waveforms/recording.js';
import { chipOf, exportedNetwork, loneNetwork, type NamedChip } from '../../waveforms/subject.js';
import { withVcd } from '../../waveforms/vcd-reader.js';
import { VcdRecording } from '../../waveforms/vcd-recording.js';

export interface SourceOptions extends CsvOptions {
  /** flitrig's own VCD of a bundled chip needs none. */
  readonly chip?: NamedChip;
  readonly format?: WaveformFormat;
  readonly scope?: string;
}

export interface ImportSource {
  readonly recording: Recording;
  /** Its first router is the one that was recorded. */
  readonly network: Network;
}

const FORMATS_OF_FLAG: Readonly<Record<string, readonly WaveformFormat[]>> = {
  scope: ['vcd'],
  radix: ['csv'],
  drive: ['vcd', 'csv'],
  missing: ['vcd', 'csv'],
};

function needChip(file: string): never {
  throw new InputError('it does not say which chip it is of; give --chip NAME or --chip DIR/chip.yaml', {
    file,
  });
}

function openVcd(file: string, options: SourceOptions): ImportSource {
  const { scope, clock } = options;
  const header = withVcd(file, (vcd) => vcd.header);
  const note = readNote(file, header);
  const exported = note && exportedNetwork(file, note, options.chip);
  // A vector names a user's design by its file, which the VCD does not know.
  if (!options.chip && note?.description) needChip(file);
  const chip = exported ? chipOf(exported) : (options.chip ?? needChip(file));
  const recording = new VcdRecording(file, header, new PinMap(chip.design, { clock, exported: !!exported }), {
    ...options,
    scopes: scope === undefined ? undefined : [scope],
    fromReset: exported && note?.firstTick === 0,
  });
  return { recording, network: loneNetwork(chip, exported?.config) };
}

/** Opens a VCD, an IRSIM command file or a CSV, and binds it to the chip's pins. */
export function openSource(file: string, options: SourceOptions): ImportSource {
  const format = options.format ?? formatOf(file);
  for (const [flag, formats] of Object.entries(FORMATS_OF_FLAG)) {
    if (options[flag as keyof SourceOptions] !== undefined && !formats.includes(format))
      throw new InputError(`--${flag} is for ${formats.join(' and ')} files, and this is read as ${format}`, {
        file,
      });
  }
  if (format === 'vcd') return openVcd(file, options);
  const chip = options.chip ?? needChip(file);
  const map = new PinMap(chip.design, { clock: options.clock });
  const recording = format === 'csv' ? new CsvRecording(file, map, options) : new IrsimRecording(file, map);
  return { recording, network: loneNetwork(chip) };
}
