import { expect, test } from "vitest";
import { clip, inFull, money, percent, quantity, rate } from "../../src/report/page/format.ts";
import { html } from "../../src/report/page/html.ts";
import { MarkupWriter } from "../../src/report/page/markup-writer.ts";
import { top } from "../../src/report/top.ts";
import { parsePlainDecimal, ZERO } from "../../src/tables/numbers/decimal.ts";
import { seeded } from "../support/random.ts";

test("top agrees with a full sort", () => {
  for (let seed = 1; seed <= 200; seed++) {
    const random = seeded(seed);
    const scores = Array.from({ length: random.int(0, 80) }, () =>
      random.chance(0.2) ? Number.NaN : random.int(-5, 9),
    );
    const limit = random.int(1, 12);
    const sorted = [...scores.keys()].filter((row) => !Number.isNaN(scores[row])).sort((a, b) => scores[b] - scores[a]);
    expect(top(scores.length, limit, (row) => scores[row])).toEqual({
      rows: sorted.slice(0, limit),
      of: sorted.length,
    });
  }
});

test("the html tag escapes everything but markup", () => {
  const markup = html`<p title="${`"'`}">${["<i>", html`<b>${"&\u202e"}</b>`, false, undefined, 0]}</p>`;
  expect(String(markup)).toBe('<p title="&#34;&#39;">&#60;i&#62;<b>&#38;\ufffd</b>0</p>');
});

test.each([
  ["0", "0", "0.00", "0.00"],
  ["1234567.895", "1,234,567.895", "1,234,567.90", "1,234,567.895"],
  ["-999.99999", "−1,000", "−1,000.00", "−1,000.00"],
  ["0.00001234", "0.000012", "0.000012", "0.000012"],
  ["9007199254740993", "9,007,199,254,740,993", "9,007,199,254,740,993.00", "9,007,199,254,740,993.00"],
  [`15${"0".repeat(98)}`, "1.5e99", "1.5e99", "1.5e99"],
])("%s as a quantity, as money and as a rate", (text, ...expected) => {
  expect([quantity, money, rate].map((format) => format(parsePlainDecimal(text) ?? ZERO))).toEqual(expected);
});

test("a share is never rounded to none or to all, and a name is never cut inside a character", () => {
  expect([0, 1e-9, 0.99999, 1].map(percent)).toEqual(["0%", "<0.1%", ">99.9%", "100%"]);
  expect(clip("🚚".repeat(20), 9)).toBe("🚚🚚…🚚");
});

test("the writer of long lists agrees with the html tag and with exact decimals", () => {
  const random = seeded(1);
  for (let i = 0; i < 2000; i++) {
    const out = new MarkupWriter(200);
    const text = Array.from(
      { length: 6 },
      () => ["a", " ", "<", "&", "'", "é", "🚚", "\n", "\x7f", "\u202e"][random.int(0, 9)],
    ).join("");
    const units = Math.floor((2 * random.next() - 1) * 10 ** random.int(0, 12)) * 10 ** random.int(0, 3);
    const [places, fewest] = [random.int(0, 9), 2 * random.int(0, 1)];
    out.text(text);
    expect(out.decimal(units, places, fewest)).toBe(true);
    expect(String(out.slice(0, out.length))).toBe(
      String(html`${text}${inFull({ units: BigInt(units), places }, fewest)}`),
    );
  }
});
