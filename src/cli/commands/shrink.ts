import { resolve } from 'node:path';
import { shrinkTraffic, shrinkVector } from '../../assurance/shrink-sources.js';
import { InputError } from '../../base/errors.js';
import { failureLines } from '../../base/failure-text.js';
import { writeOutputFile } from '../../base/output-file.js';
import { plural } from '../../base/text.js';
import { valueAt } from '../../base/validation.js';
import { YamlSource } from '../../base/yaml/source.js';
import { planTraffic } from '../../run/traffic-plan.js';
import type { RunFlags, TrafficFlags } from '../flags.js';
import { withBench } from '../suite-setup.js';
import { EXIT, print, printJson } from '../terminal.js';

export default function shrink(
  file: string,
  flags: RunFlags & TrafficFlags & { out: string },
): Promise<number> {
  const { out, hotSpot: node, hotShare: share } = flags;
  if (resolve(out) === resolve(file))
    throw new InputError('--out would replace this file; choose another', { file });
  const source = YamlSource.open(file);
  const isNetwork = valueAt(source.value, ['chip']) !== undefined;
  const where = flags.board ? 'on the board' : 'on the netlist';
  return withBench(flags, async (bench) => {
    const result = isNetwork
      ? await shrinkTraffic(
          source,
          (network) => planTraffic(network, { ...flags, hotSpot: { node, share } }),
          out,
          bench,
        )
      : await shrinkVector(source, out, bench);
    if (!result) throw new InputError(`this passes ${where}, so there is nothing to shrink`, { file });
    const { text, ...figures } = result;
    const { original, packets, steps, runs, failure } = figures;
    writeOutputFile(out, [text]);
    if (flags.json) printJson({ exitCode: EXIT.passed, file: out, ...figures });
    else {
      print(
        `before: ${plural(original.packets, 'packet')}; ${failureLines(original.failure)[0]}`,
        `after:  ${plural(packets, 'packet')} in ${plural(steps, 'step')}; ${failureLines(failure)[0]}`,
        ...failureLines(failure).slice(1),
        `wrote ${out} after ${plural(runs, 'run')} ${where}`,
      );
    }
    return EXIT.passed;
  });
}
