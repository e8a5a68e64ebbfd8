/** The ways in which people type and save a file. */
import fc from 'fast-check';

const WINDOWS_1252: Record<string, number> = { '€': 0x80, '’': 0x92, '“': 0x93, '”': 0x94, '–': 0x96 };

export const ENCODINGS: Record<string, (text: string) => Buffer> = {
  utf8: (text) => Buffer.from(text),
  utf8WithMark: (text) => Buffer.from(`\ufeff${text}`),
  utf16le: (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  utf16be: (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
  windows1252: (text) =>
    Buffer.from([...text].map((c) => WINDOWS_1252[c] ?? (c.charCodeAt(0) < 256 ? c.charCodeAt(0) : 0x3f))),
};

/** A function from a text to its bytes, in some encoding and with some line ends. */
export const savers = fc
  .record({
    encoding: fc.constantFrom(...Object.keys(ENCODINGS)),
    lineEnd: fc.constantFrom('\n', '\r\n', '\r'),
    lastEnd: fc.boolean(),
  })
  .map(
    ({ encoding, lineEnd, lastEnd }) =>
      (text: string) =>
        ENCODINGS[encoding]((text.trimEnd() + (lastEnd ? '\n' : '')).replaceAll('\n', lineEnd)),
  );

export const casings = fc.constantFrom<(word: string) => string>(
  (word) => word.toUpperCase(),
  (word) => word.toLowerCase(),
  (word) => word.replace(/\b[a-z]/g, (letter) => letter.toUpperCase()),
);

/** Ways to write a number that is not negative. */
export const numerals = fc.constantFrom<(value: bigint) => string>(
  (value) => String(value),
  (value) => value.toLocaleString('en-US').replaceAll(',', '_'),
  (value) => `0X${value.toString(16).toUpperCase()}`,
  (value) => `0x${value.toString(16).replace(/\B(?=(....)+$)/g, '_')}`,
  (value) => `0b${value.toString(2)}`,
  // Small ones may be coordinates, and `to: ["1", "2"]` names two nodes.
  (value) => (value > 255n ? `"0x${value.toString(16)}"` : String(value)),
);
