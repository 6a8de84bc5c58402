/** The dust that binary arithmetic leaves on a quantity: 0.30000000000000004, 0.7999999999999999, 5.55e-17. */
import type { Decimal } from "../../tables/numbers/decimal.ts";
import type { NumberCell } from "../../tables/numbers/number-cell.ts";

/** A cheap test that lets nearly every cell pass by. */
export function mayBeNoisy({ lead, exponent, furtherCount }: NumberCell): boolean {
  return exponent < -12 || (lead >= 1e13 && exponent - furtherCount < 0);
}

/**
 * The short number that `value` was meant to be, or undefined when it has no noise. Noise is a run of zeros or nines
 * in the fraction of a number as long as a printed double: seven of them, or three that reach the 15th digit.
 */
export function withoutNoise({ units, places }: Decimal): Decimal | undefined {
  const written = (units < 0n ? -units : units).toString();
  const digits = written.replace(/0+$/, "");
  const fractionDigits = places - (written.length - digits.length);
  if (fractionDigits <= 0) return undefined;
  const leadingZeros = places - written.length;
  if (leadingZeros >= 12 || (leadingZeros >= 9 && digits.length >= 12)) return { units: 0n, places: 0 };
  if (digits.length < 14) return undefined;
  const point = Math.max(0, -leadingZeros);
  for (const run of digits.slice(point).matchAll(/0{3,}|9{3,}/g)) {
    const start = point + run.index;
    const reachesLimit = digits.length > 15 && start <= 12 && start + run[0].length >= 15;
    if (start > 14 || (run[0].length < 7 && !reachesLimit)) continue;
    const kept = BigInt(digits.slice(0, start)) + (run[0][0] === "9" ? 1n : 0n);
    return { units: units < 0n ? -kept : kept, places: start + leadingZeros };
  }
  return undefined;
}
