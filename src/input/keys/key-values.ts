import type { MessageLog } from "../../tables/messages/message-log.ts";
import { looseId } from "../sites/site-id.ts";

/** One product or period as it was first written. */
export interface KeyValue {
  readonly text: string;
  /** From a column of years beside one of weeks or months. */
  readonly year: string;
  readonly log: MessageLog;
  readonly line: number;
  readonly column: string;
}

/** The products, or the periods, of all the tables, in the order met. Case and typography make no difference. */
export class KeyValues {
  readonly values: KeyValue[] = [];
  /** By value: the unit that it is counted in, where a column says so. */
  readonly units: Sighting[] = [];
  private readonly byLooseText = new Map<string, number>();

  find(text: string, year = ""): number | undefined {
    return this.byLooseText.get(`${year}\n${looseId(text)}`);
  }

  add(value: KeyValue): number {
    const known = this.find(value.text, value.year);
    if (known !== undefined) return known;
    this.byLooseText.set(`${value.year}\n${looseId(value.text)}`, this.values.length);
    return this.values.push(value) - 1;
  }
}

/** A cell, and its file and line. */
export interface Sighting {
  readonly text: string;
  readonly place: string;
}
