import { createRequire } from 'node:module';
import { dirname, resolve } from 'node:path';
import { InputError, messageOf } from '../../base/errors.js';
import { Files, namedAt } from '../../base/files.js';
import { pathFrom } from '../../base/text-file.js';
import { YamlSource } from '../../base/yaml/source.js';
import { findChip, wrappedChip } from '../../chips/registry.js';
import type { Chip } from '../../core/network.js';

function loadDescription(file: string, files: Files): Chip {
  return files.parseOnce(file, () => {
    const source = YamlSource.open(file, files);
    return source.within([], () => wrappedChip(source.value, files.areSent ? null : resolve(dirname(file))));
  });
}

/** This runs the user's code. */
function loadModel(file: string, files: Files): Chip {
  files.admitCode(file);
  let chip: Partial<Chip> | undefined;
  try {
    const exported = createRequire(resolve(file))(resolve(file)) as { default?: Chip };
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

/** As `resolveChip`, from these `files`. */
export function loadChip(name: string, folder: string, files: Files): Chip {
  if (!/\.(ya?ml|[cm]?js)$/i.test(name)) return findChip(name);
  return namedAt(['chip'], () => {
    const file = pathFrom(folder, name);
    return /js$/i.test(name) ? loadModel(file, files) : loadDescription(file, files);
  });
}

/**
 * A bundled chip by its name, a design by the path of its chip.yaml, or a model by the path of its module, which is
 * then run. A relative path starts at `folder`.
 *
 * @throws {@link InputError} if there is no such chip, or its file is bad.
 */
export function resolveChip(name: string, folder = '.'): Chip {
  return loadChip(name, folder, new Files());
}
