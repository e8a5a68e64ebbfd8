import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { packageFile } from '../base/package-files.js';
import type { Hdl } from '../core/chip.js';

/** The module `CHIP_router` of hardware/routers/CHIP, whose ports are the pins with `_i` or `_o` added. */
export function bundledHdl(chip: string, parameters: Hdl['parameters'] = {}): Hdl {
  const files = ['common', chip]
    .map((name) => packageFile(`hardware/routers/${name}`))
    .flatMap((folder) =>
      readdirSync(folder)
        .sort()
        .map((name) => join(folder, name)),
    )
    .filter((file) => file.endsWith('.v'));
  return {
    top: `${chip}_router`,
    files,
    parameters,
    clock: 'clk_i',
    port: (pin) => `${pin.name}_${pin.direction === 'in' ? 'i' : 'o'}`,
  };
}
