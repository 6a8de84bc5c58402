/** Checks the night's schedule at synthesis, since CloudFormation would take a bad one only to fail or never fire. */

const WEEKDAYS = ["SUN", "MON", "TUE", "WED", "THU", "FRI", "SAT"];
const MINUTE_MS = 60_000;
const DAY_MINUTES = 24 * 60;
const DAY_MS = DAY_MINUTES * MINUTE_MS;

interface NightSchedule {
  /** As EventBridge Scheduler wants it. */
  readonly expression: string;
  /** The most days from one run to the next. */
  readonly longestGapDays: number;
  /** Whether a clock change within the coming year leaves the time out. */
  readonly skippedByClockChange: boolean;
}

/** A night has one folder, named by its date, so a schedule names one time of day and the weekdays on which it runs. */
export function parseSchedule(cron: string, timeZone: string): NightSchedule {
  const text = cron.trim().replace(/^cron\((.*)\)$/, "$1");
  const fields = text.trim().toUpperCase().split(/\s+/);
  const [minute = "", hour = "", day, month, weekday = "", year] = fields;
  const weekdays = day === "?" ? parseWeekdays(weekday) : day === "*" && weekday === "?" ? parseWeekdays("*") : [];
  const oneTime = /^[0-5]?\d$/.test(minute) && /^([01]?\d|2[0-3])$/.test(hour);
  if (fields.length !== 6 || !oneTime || month !== "*" || year !== "*" || weekdays.length === 0) {
    throw new Error(
      `schedule is "${cron}"; expected one time of day, as "cron(30 4 * * ? *)" or "cron(30 4 ? * MON-FRI *)"`,
    );
  }
  const gaps = weekdays.map((today, index) => (weekdays[index + 1] ?? (weekdays[0] ?? 0) + 7) - today);
  return {
    expression: `cron(${fields.join(" ")})`,
    longestGapDays: Math.max(...gaps),
    skippedByClockChange: isSkipped(Number(hour) * 60 + Number(minute), wallClock(timeZone)),
  };
}

/** Days from 0 for Sunday, in order; none if the field is malformed. */
function parseWeekdays(field: string): number[] {
  const days = new Set<number>();
  for (const part of (field === "*" ? "1-7" : field).split(",")) {
    const ends = part.split("-").map((end) => (/^[1-7]$/.test(end) ? Number(end) - 1 : WEEKDAYS.indexOf(end)));
    const [first = -1, last = first] = ends;
    if (ends.length > 2 || first < 0 || last < 0) return [];
    for (let step = 0; step <= (last - first + 7) % 7; step++) days.add((first + step) % 7);
  }
  return [...days].sort();
}

/** Gives the minutes past midnight that the zone's clocks show at an instant. */
function wallClock(timeZone: string): (instant: number) => number {
  const refusal = new Error(`timeZone is "${timeZone}"; expected an IANA name such as "Europe/Berlin" or "UTC"`);
  let format: Intl.DateTimeFormat;
  try {
    format = new Intl.DateTimeFormat("en-GB", { timeZone, timeStyle: "short", hourCycle: "h23" });
  } catch {
    throw refusal;
  }
  // Intl also takes offsets, abbreviations and any letter case. EventBridge Scheduler wants the name as IANA spells it.
  const known = format.resolvedOptions().timeZone;
  const miscased = known !== timeZone && known.toLowerCase() === timeZone.toLowerCase();
  if (miscased || !/^(UTC|[A-Z]\w+(\/[A-Z][\w+-]+)+)$/.test(timeZone)) throw refusal;
  return (instant) => {
    const [hours = 0, minutes = 0] = format.format(instant).split(":").map(Number);
    return hours * 60 + minutes;
  };
}

function isSkipped(minuteOfDay: number, clock: (instant: number) => number): boolean {
  const ahead = (from: number, to: number): number => (to - from + DAY_MINUTES) % DAY_MINUTES;
  const start = Date.now();
  for (let day = start; day < start + 366 * DAY_MS; day += DAY_MS) {
    if (clock(day) === clock(day + DAY_MS)) continue;
    for (let instant = day; instant < day + DAY_MS; instant += MINUTE_MS) {
      const expected = clock(instant) + 1;
      const jump = ahead(expected, clock(instant + MINUTE_MS));
      if (jump < DAY_MINUTES / 2 && ahead(expected, minuteOfDay) < jump) return true;
    }
  }
  return false;
}
