/** True in `npm run test:long`. A test that has no small version is written `test.runIf(LONG)`. */
export const LONG = process.env.LANEFLOW_LONG === "1";

/** A count, a size or a table of cases: the first in `npm test`, the second in `npm run test:long`. */
export const sized = <T>(quick: T, long: T): T => (LONG ? long : quick);
