import { FieldError } from '../../base/errors.js';
import type { StepCompiler } from '../../core/chip.js';
import type { Grid } from '../automata/grid.js';
import { BIRTH } from '../automata/senders.js';
import { NONE } from '../automata/shape.js';
import type { Alphabet } from './alphabet.js';
import { assemble, instructionSet } from './assembler.js';
import { headerSymbol, signAndMagnitude } from './header.js';
import { checkRange } from './registers.js';

export function stepCompiler(grid: Grid, alphabet: Alphabet): StepCompiler {
  const { dimensions } = grid.shape;
  const { tail } = alphabet;
  return {
    send(send) {
      const offsets = Int32Array.from(grid.offsetsOf(send), signAndMagnitude);
      if (send.data.length === 0) throw new FieldError('a Mosaic packet carries at least one word', ['data']);
      const header: number[] = [];
      for (let symbol; (symbol = headerSymbol(alphabet, offsets, header.length)) !== NONE;)
        header.push(symbol);
      const body = send.data.flatMap((word) =>
        Array.from({ length: alphabet.digitsPerWord }, (_, i) => alphabet.digit(Number(word), i)),
      );
      return [BIRTH, ...header, ...body, tail];
    },

    inject(flits) {
      const symbols = flits.map(Number);
      const illegal = symbols.findIndex((symbol) => symbol > tail);
      if (illegal >= 0)
        throw new FieldError(`${symbols[illegal]} is no symbol: the last is T, ${tail}`, ['flits', illegal]);
      if (symbols.at(-1) !== tail)
        throw new FieldError(`the flits must end in T, ${tail}: a Mosaic sender cannot stop short`, [
          'flits',
        ]);
      return symbols;
    },

    program: (text) => assemble(text, dimensions),
    instructions: instructionSet(dimensions),
    memory: (address, count) => checkRange(dimensions, address, count),
  };
}
