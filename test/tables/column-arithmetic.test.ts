import { expect, test } from "vitest";
import { addColumns, divideColumns, multiplyColumns } from "../../src/tables/numbers/column-arithmetic.ts";
import { add, compare, type Decimal, multiply, subtract } from "../../src/tables/numbers/decimal.ts";
import { DecimalStore } from "../../src/tables/numbers/decimal-store.ts";
import { seeded } from "../support/random.ts";

test("columns add and multiply exactly, and divide to the nearest, however long their digits", () => {
  for (let seed = 1; seed <= 100; seed++) {
    const random = seeded(seed);
    const [a, b] = [random.pick([1n, -1n]), 1n].map((sign) => {
      const column = new DecimalStore();
      for (let row = 0; row < 5; row++) {
        const digits = Array.from({ length: random.pick([1, 3, 8, 20]) }, () => random.int(1, 9));
        column.pushDecimal({ units: sign * BigInt(digits.join("")), places: random.int(0, 3) });
      }
      return column;
    });
    const [sums, products, { quotients }] = [addColumns(a, b), multiplyColumns(a, b), divideColumns(a, b, 4)];
    for (let row = 0; row < 5; row++) {
      const [left, right] = [a.at(row), b.at(row)] as Decimal[];
      expect([compare(sums.at(row), add(left, right)), compare(products.at(row), multiply(left, right))]).toEqual([
        0, 0,
      ]);
      const { units, places } = subtract(multiply(quotients.at(row), right), left);
      expect(
        compare({ units: units < 0n ? -units : units, places }, multiply(right, { units: 5n, places: 5 })),
      ).toBeLessThan(1);
    }
  }
});
