/**
 * The page's one script: it searches and sorts the shipments, and prints loading lists. It is the same on every page and
 * holds no data, and the page's policy allows it by its hash alone. It is text, so that no build can change its bytes.
 */
import { createHash } from "node:crypto";
import { type Html, html } from "../page/html.ts";

export const SCRIPT: Html = html`<script>
(() => {
  const PAGE = 15;
  const section = document.getElementById("shipments");
  const status = section.querySelector("[role=status]");
  const body = section.querySelector("tbody");
  const headers = [...section.querySelectorAll("th")];
  const kinds = headers.map((header) => header.dataset.kind);
  const lists = [...document.querySelectorAll(".list")];
  const make = (tag, properties, ...children) => {
    const element = Object.assign(document.createElement(tag), properties);
    element.append(...children);
    return element;
  };
  const button = (label, onclick) => make("button", { type: "button", onclick }, label);
  const plain = (text) => text.normalize("NFD").replace(/\\p{M}/gu, "").toLowerCase();
  const number = (text) => parseFloat(text.replaceAll(",", "").replace("−", "-")) || 0;
  const figure = (value) => value.toLocaleString("en-US", { maximumFractionDigits: 3 });

  const periods = new Map();
  const rows = lists.flatMap((list) => {
    const from = list.querySelector("bdi").textContent;
    return [...list.querySelectorAll("table")].flatMap(({ caption, tHead, tBodies }) => {
      // The header repeats on each printed page, so it names the list.
      tHead.querySelector("th").dataset.from = caption ? from + " (" + caption.dataset.label + ")" : from;
      if (caption) periods.set(caption.dataset.label, Number(caption.dataset.period));
      const first = caption ? [caption.dataset.label, from] : [from];
      return [...tBodies[0].children].map((row) => ({ cells: [...first, ...[...row.children].map((cell) => cell.textContent)] }));
    });
  });
  const namesOf = (row) => (row.names ??= row.cells.filter((_, i) => kinds[i] === "text" || kinds[i] === "period").map(plain));
  const quantity = kinds.indexOf("quantity");
  const words = new Intl.Collator("en", { numeric: true }).compare;
  let [column, direction, shown] = [-1, 1, PAGE];

  function sortBy(wanted) {
    const isNumber = kinds[wanted] !== "text" && kinds[wanted] !== "period";
    [column, direction] = [wanted, wanted === column ? -direction : isNumber ? -1 : 1];
    for (const row of rows) row.key = isNumber ? number(row.cells[column]) : row.cells[column];
    const inTime = (a, b) => (periods.get(a) ?? periods.size * 1e6) - (periods.get(b) ?? periods.size * 1e6) || words(a, b);
    const order = isNumber ? (a, b) => a - b : kinds[column] === "period" ? inTime : words;
    rows.sort((a, b) => direction * order(a.key, b.key));
    headers.forEach((header, i) => (header.ariaSort = i !== column ? null : direction > 0 ? "ascending" : "descending"));
    show(PAGE);
  }

  function show(most) {
    const query = plain(search.value.trim());
    const parts = query.split(/ +/);
    const isExact = (row) => namesOf(row).includes(query);
    const isLike = (row) => parts.every((part) => namesOf(row).some((name) => name.includes(part)));
    const found = !query ? rows : [...rows.filter(isExact), ...(whole.checked ? [] : rows.filter((row) => !isExact(row) && isLike(row)))];
    shown = Math.min(most, found.length);
    body.replaceChildren(...found.slice(0, shown).map(({ cells }) => make("tr", {}, ...cells.map((cell) => make("td", {}, cell)))));
    const total = found.reduce((sum, { cells }) => sum + number(cells[quantity]), 0);
    const count = found.length === 1 ? "1 shipment" : figure(found.length) + " shipments";
    status.textContent = found.length === 0 ? "No shipment on this page matches." :
      count + (query ? " found, " : ", ") + figure(total) + " in all." + (shown < found.length ? " Showing the first " + figure(shown) + "." : "");
    more.hidden = shown === found.length;
  }

  const search = make("input", { type: "search", placeholder: "Find a customer, depot or lane", ariaLabel: "Find shipments", oninput: () => show(PAGE) });
  const whole = make("input", { type: "checkbox", onchange: () => show(PAGE) });
  const more = button("Show more", () => show(shown + 200));
  status.before(make("div", { className: "controls" }, search, make("label", {}, whole, " Whole name only")));
  section.querySelector(".scroll").classList.remove("scroll");
  section.append(make("div", { className: "controls" }, more));
  headers.forEach((header, i) => header.replaceChildren(button(header.textContent, () => sortBy(i))));
  sortBy(quantity);

  function printLists(chosen) {
    const wasOpen = chosen.map(({ open }) => open);
    const mark = (on) => {
      document.body.classList.toggle("only-lists", on);
      chosen.forEach((list, i) => {
        list.classList.toggle("chosen", on);
        list.open = on || wasOpen[i];
      });
    };
    mark(true);
    addEventListener("afterprint", () => mark(false), { once: true });
    print();
  }
  const dates = [...document.querySelectorAll(".stamp > div")].slice(0, 1).map(({ children }) => children[0].textContent + " " + children[1].textContent);
  const origin = [document.title, document.querySelector("header .tag").textContent, ...dates].join(" · ");
  for (const list of lists) {
    list.firstChild.after(make("p", { className: "origin" }, origin), make("div", { className: "controls" }, button("Print this list", () => printLists([list]))));
  }
  document.querySelector(".lists").before(make("div", { className: "controls" }, button("Print all lists", () => printLists(lists))));
})();
</script>`;

/** As a content security policy names it. */
export function scriptHash(): string {
  const source = SCRIPT.toString().slice("<script>".length, -"</script>".length);
  return `sha256-${createHash("sha256").update(source).digest("base64")}`;
}
