import { createRequire } from 'node:module';
import { dirname, resolve } from 'node:path';
import { FieldError, InputError, messageOf } from '../../base/errors.js';
import { admitCode, pathFrom, readText } from '../../base/text-file.js';
import { YamlSource } from '../../base/yaml/source.js';
import { findChip, wrappedChip } from '../../chips/registry.js';
import type { Chip } from '../../core/network.js';

/** A suite names the same file in every vector, and its boards are kept by design. */
const loaded = new Map<string, { text: string; chip: Chip }>();

function loadDescription(file: string): Chip {
  const text = readText(file);
  const earlier = loaded.get(resolve(file));
  if (earlier?.text === text) return earlier.chip;
  const source = new YamlSource(text, file);
  const chip = source.within([], () => wrappedChip(source.value, resolve(dirname(file))));
  loaded.set(resolve(file), { text, chip });
  return chip;
}

/** This runs the user's code. */
function loadModel(file: string): Chip {
  admitCode(file);
  readText(file);
  let chip: Partial<Chip> | undefined;
  try {
    const exported = createRequire(import.meta.url)(resolve(file)) as { default?: Chip };
    chip = exported.default ?? (exported as Partial<Chip>);
  } catch (error) {
    const old = (error as NodeJS.ErrnoException).code === 'ERR_REQUIRE_ESM';
    throw new InputError(
      old
        ? 'loading a chip model needs Node 20.19 or later'
        : `the chip model does not load: ${messageOf(error).split('\n')[0]}`,
      { file },
    );
  }
  if (
    typeof chip.name !== 'string' ||
    typeof chip.router !== 'function' ||
    typeof chip.network !== 'function'
  ) {
    throw new InputError('its default export is no Chip: that has name, router() and network()', { file });
  }
  return { options: {}, sendExtras: {}, ...chip, description: null } as Chip;
}

/** A bundled chip by its name, a design by the path of its chip.yaml, or a model by the path of its module. */
export function resolveChip(name: string, folder = '.'): Chip {
  if (!/\.(ya?ml|[cm]?js)$/i.test(name)) return findChip(name);
  try {
    const file = pathFrom(folder, name);
    return /js$/i.test(name) ? loadModel(file) : loadDescription(file);
  } catch (error) {
    // A file that cannot be read at all is the fault of the line that names it.
    throw error instanceof InputError && error.place?.line === undefined
      ? new FieldError(error.message, ['chip'])
      : error;
  }
}
