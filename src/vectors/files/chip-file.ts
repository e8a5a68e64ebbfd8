import { createRequire } from 'node:module';
import { dirname, resolve } from 'node:path';
import { InputError, messageOf } from '../../base/errors.js';
import { Files, namedAt } from '../../base/files.js';
import { pathFrom } from '../../base/text-file.js';
import { YamlSource } from '../../base/yaml/source.js';
import {
  findChip,
  lineIn,
  withoutReplacedDraft,
  wrappedChip,
  type Description,
} from '../../chips/registry.js';
import type { Chip } from '../../core/network.js';

/** This runs the user's code, and gives its default export. */
function runModule(file: string, files: Files, what: string): unknown {
  files.admitCode(file);
  try {
    const exported = createRequire(resolve(file))(resolve(file)) as { default?: unknown };
    return exported.default ?? exported;
  } catch (error) {
    const old = (error as NodeJS.ErrnoException).code === 'ERR_REQUIRE_ESM';
    throw new InputError(
      old
        ? `loading a ${what} needs Node 20.19 or later`
        : `the ${what} does not load: ${messageOf(error).split('\n')[0]}`,
      { file, line: what === 'chip model' ? undefined : lineIn(error, file) },
    );
  }
}

export function openDescription(file: string, files = new Files()): YamlSource {
  return new YamlSource(withoutReplacedDraft(files.read(file)), file, files);
}

/** The design that a chip.yaml describes, with the header module that it names. */
function readDescription(source: YamlSource): Chip {
  const { file, files } = source;
  const load = (path: string): { file: string; exported: unknown } =>
    namedAt(['header'], () => {
      const module = pathFrom(dirname(file), path);
      return { file: module, exported: runModule(module, files, 'header module') };
    });
  const chip = source.within([], () =>
    wrappedChip(source.value, files.areSent ? null : resolve(dirname(file)), load),
  );
  return { ...chip, file };
}

function loadDescription(file: string, files: Files): Chip {
  const chip = files.parseOnce(file, () => readDescription(openDescription(file, files)));
  // Another load may have parsed it, and this one must know of its code too.
  const { header } = chip.description as Description;
  if (header !== undefined) files.admitCode(pathFrom(dirname(file), header));
  return chip;
}

function loadModel(file: string, files: Files): Chip {
  const chip = runModule(file, files, 'chip model') as Partial<Chip>;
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
