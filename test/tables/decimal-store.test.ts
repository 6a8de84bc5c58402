import { expect, test } from "vitest";
import { compare, formatDecimal } from "../../src/tables/numbers/decimal.ts";
import { DecimalStore } from "../../src/tables/numbers/decimal-store.ts";
import { NumberCell } from "../../src/tables/numbers/number-cell.ts";
import { seeded } from "../support/random.ts";

const size = ({ units, places }) => ({ units: units < 0n ? -units : units, places });

test("a column agrees with BigInt arithmetic on its cells' text", () => {
  for (let seed = 1; seed <= 150; seed++) {
    const random = seeded(seed);
    const store = new DecimalStore();
    const number = new NumberCell();
    const longest = random.pick([4, 17, 50]);
    const values = Array.from({ length: 100 }, () => {
      if (random.chance(0.1)) return void store.pushEmpty();
      const digits = (count) =>
        Array.from({ length: count }, () => random.pick([0, 0, 9, 5, random.int(0, 9)])).join("");
      const count = random.int(1, longest);
      const places = random.int(0, count - 1);
      const [sign, whole, fraction] = [random.pick(["", "-"]), digits(count - places), digits(places)];
      const exponent = random.chance(0.2) ? random.int(-30, 30) : 0;
      const value = { units: BigInt(sign + whole + fraction) * 10n ** BigInt(30 + exponent), places: places + 30 };
      const text = Buffer.from(`${sign}${whole}${fraction && "."}${fraction}${exponent ? `e${exponent}` : ""}`);
      expect(number.read(text, 0, text.length)).toBe("number");
      if (random.chance(0.8)) store.push(number);
      else store.pushDecimal(number.toDecimal());
      return value;
    });
    const texts = values.map((value) => value && formatDecimal(value));
    expect(values.map((_, row) => store.at(row) && formatDecimal(store.at(row)))).toEqual(texts);
    expect(store.places).toBe(Math.max(...texts.map((text) => text?.split(".")[1]?.length ?? 0)));
    expect(values.filter((_, row) => store.at(row)?.places > store.places)).toEqual([]);
    expect(values.filter((value) => value && compare(size(value), size(values[store.largestRow()])) > 0)).toEqual([]);
    for (const places of [random.int(-5, 3), random.int(3, 20), store.places]) {
      const scaled = new Float64Array(101);
      store.scaleInto(scaled, 1, places, Number.POSITIVE_INFINITY);
      const expected = values.map((value) => {
        if (value === undefined) return Number.POSITIVE_INFINITY;
        const unit = 10n ** BigInt(value.places + 5);
        const rounded = (2n * size(value).units * 10n ** BigInt(places + 5) + unit) / (2n * unit);
        return Number(value.units < 0n ? -rounded : rounded);
      });
      expect([...scaled], `seed ${seed}`).toEqual([0, ...expected]);
    }
  }
});

test("the largest is told apart in the last digit, and an empty column has none", () => {
  const store = new DecimalStore();
  store.pushEmpty();
  expect([store.largestRow(), store.places]).toEqual([-1, 0]);
  for (const last of [1n, 3n, 2n]) store.pushDecimal({ units: -(10n ** 40n) - last, places: 2 });
  expect(store.largestRow()).toBe(2);
});
