import { resolve } from 'node:path';
import { shrinkTraffic, shrinkVector } from '../../assurance/shrink-sources.js';
import type { ShrinkProgress } from '../../assurance/shrink.js';
import { InputError } from '../../base/errors.js';
import { failureLines } from '../../base/failure-text.js';
import { writeOutputFile } from '../../base/output-file.js';
import { plural } from '../../base/text.js';
import { valueAt } from '../../base/validation.js';
import { YamlSource } from '../../base/yaml/source.js';
import { planTraffic } from '../../run/traffic-plan.js';
import type { RunFlags, TrafficFlags } from '../flags.js';
import { withStatusLine } from '../progress.js';
import { withBench } from '../suite-setup.js';
import { EXIT, print, printJson } from '../terminal.js';
import { trafficOptions } from '../traffic-setup.js';

export default function shrink(
  file: string,
  flags: RunFlags & TrafficFlags & { out: string },
): Promise<number> {
  const { out } = flags;
  if (resolve(out) === resolve(file))
    throw new InputError('--out would replace this file; choose another', { file });
  const source = YamlSource.open(file);
  const isNetwork = valueAt(source.value, ['chip']) !== undefined;
  const where = flags.board ? 'on the board' : 'on the netlist';
  return withBench(flags, async (bench) => {
    const result = await withStatusLine(
      ({ runs, steps }: ShrinkProgress) =>
        `${plural(steps, 'step')} still fail, after ${plural(runs, 'run')} ${where}`,
      (onProgress) =>
        isNetwork
          ? shrinkTraffic(
              source,
              (network) => planTraffic(network, trafficOptions(flags)),
              out,
              bench,
              onProgress,
            )
          : shrinkVector(source, out, bench, onProgress),
    );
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
