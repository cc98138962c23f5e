/** Finite floats with a binary exponent, as `%b` and `%x` write them. */

/** The size of the number is `mantissa` times 2 to the power of `exponent`. */
interface Parts {
  readonly sign: string;
  readonly mantissa: bigint;
  readonly exponent: number;
}

export function formatBinaryFloat(value: number, bits: number): string {
  const { sign, mantissa, exponent } = partsOf(value, bits);
  return `${sign}${mantissa}p${exponent < 0 ? '' : '+'}${exponent}`;
}

/** With no precision, it has as many digits as it takes. A tie goes to the even digit. */
export function formatHexFloat(value: number, bits: number, precision: number | undefined): string {
  const { sign, mantissa, exponent } = partsOf(value, bits);
  const fractionBits = mantissa.toString(2).length - 1;
  const digits = precision ?? Math.ceil(fractionBits / 4);
  const scaled = roundedShift(mantissa, fractionBits - 4 * digits).toString(16);
  const carries = scaled.startsWith('2');
  const power = mantissa === 0n ? 0 : exponent + fractionBits + Number(carries);
  const padded = scaled.slice(1).padEnd(digits, '0');
  const fraction = precision === undefined ? padded.replace(/0+$/, '') : padded;
  const number = (mantissa === 0n ? '0' : '1') + (fraction && `.${fraction}`);
  return `${sign}0x${number}p${power < 0 ? '-' : '+'}${String(Math.abs(power)).padStart(2, '0')}`;
}

function roundedShift(value: bigint, dropped: number): bigint {
  const kept = value >> BigInt(dropped);
  if (dropped <= 0) return kept;
  const rest = value - (kept << BigInt(dropped));
  const half = 1n << BigInt(dropped - 1);
  return rest > half || (rest === half && kept % 2n === 1n) ? kept + 1n : kept;
}

function partsOf(value: number, bits: number): Parts {
  const [fractionBits, bias] = bits === 32 ? [23, 127] : [52, 1023];
  const view = new DataView(new ArrayBuffer(8));
  if (bits === 32) view.setFloat32(4, Math.abs(value));
  else view.setFloat64(0, Math.abs(value));
  const pattern = view.getBigUint64(0);
  const stored = Number(pattern >> BigInt(fractionBits));
  const leadingOne = stored === 0 ? 0n : 1n << BigInt(fractionBits);
  return {
    sign: value < 0 || Object.is(value, -0) ? '-' : '',
    mantissa: leadingOne + BigInt.asUintN(fractionBits, pattern),
    exponent: Math.max(stored, 1) - bias - fractionBits,
  };
}
