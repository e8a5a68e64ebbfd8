/** Times are whole numbers of 10^-24 s, so that any two timescales compare exactly. */
const DIGITS = 24;
const UNITS = ['s', 'ms', 'us', 'ns', 'ps', 'fs', 'as', 'zs'];

function unitSize(index: number): bigint {
  return 10n ** BigInt(DIGITS - 3 * index);
}

export const NANOSECOND = unitSize(UNITS.indexOf('ns'));

/** `text`, such as `12`, `3.2` or `1e3`, times `unit`; nothing if it is no such number. */
export function scaled(text: string, unit: bigint): bigint | undefined {
  const match = /^(\d{1,40})(?:\.(\d{0,40}))?(?:e([+-]?\d{1,2}))?$/i.exec(text);
  if (!match) return undefined;
  const [, whole, fraction = '', exponent = '0'] = match;
  const power = Number(exponent) - fraction.length;
  const value = BigInt(whole + fraction) * unit;
  return power < 0 ? value / 10n ** BigInt(-power) : value * 10n ** BigInt(power);
}

/** The length of a timescale such as `10ps`. */
export function parseTimescale(text: string): bigint | undefined {
  const [, number = '', name = ''] = /^([\d.]+)([a-z]+)$/.exec(text.toLowerCase()) ?? [];
  const index = UNITS.indexOf(name);
  return (index >= 0 && scaled(number, unitSize(index))) || undefined;
}

/** Prints times in the unit that `timescale` is written in, as a waveform viewer shows them. */
export function timeFormat(timescale: bigint): (time: bigint) => string {
  const fitting = UNITS.findIndex((_, i) => timescale % unitSize(i) === 0n);
  const index = fitting < 0 ? UNITS.length - 1 : fitting;
  const unit = unitSize(index);
  return (time) => {
    const whole = time / unit;
    const rest = time - whole * unit;
    const fraction =
      rest === 0n
        ? ''
        : `.${String(unit + rest)
            .slice(1)
            .replace(/0+$/, '')}`;
    return `${whole}${fraction} ${UNITS[index]}`;
  };
}
