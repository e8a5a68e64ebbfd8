import { verilogKey } from '../../src/assurance/router-suites.js';
import { unlessBadInput } from '../../src/base/errors.js';
import { packageFile } from '../../src/base/package-files.js';
import { loadSuite } from '../../src/index.js';
import { defaultRouter } from '../mutants/mutant.js';

/** A chip's bundled vectors for the Verilog with its default parameters. */
export function defaultSuite(chip: string) {
  const key = verilogKey(defaultRouter(chip));
  return loadSuite([packageFile(`firmware-vectors/${chip}`)]).filter(
    ({ network }) => unlessBadInput(() => verilogKey(network.design.router)) === key,
  );
}
