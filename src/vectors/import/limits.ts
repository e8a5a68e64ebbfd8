import { InputError } from '../../base/errors.js';
import { MAX_YAML_TOKENS } from '../../base/file-limits.js';
import { checkSize, LineLimits } from '../../base/text-file.js';
import { countTokens } from '../../base/yaml/syntax.js';

/** A run of a table's rows, as `StepText` indents them. To YAML it is one token, however long. */
const ROWS = /^(?: {8}.*\n)+/gm;

/** Passes on an imported vector's text, in pieces of whole lines. Throws where `test` could no longer load it. */
export function* withinLimits(pieces: Iterable<string>, file: string): Generator<string, void> {
  const lines = new LineLimits(file);
  let [bytes, tokens] = [0, 0];
  for (const piece of pieces) {
    try {
      checkSize((bytes += Buffer.byteLength(piece)), file);
      lines.add(piece);
      tokens += countTokens(piece.replace(ROWS, '        row\n'));
      if (tokens > MAX_YAML_TOKENS) throw new InputError('it has too many steps');
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const [limit] = error.reason.split(';');
      throw new InputError(`this vector could not be loaded, since ${limit}; import less with --cycles`, {
        file,
      });
    }
    yield piece;
  }
}
