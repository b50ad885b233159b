import type { Task } from "../store/tasks.ts";
import type { Criterion } from "./criteria.ts";
import { createTester, type Verdict } from "./matching.ts";

interface SearchSetup {
  criterion: Criterion;
  /** The folders and their messages, in the order of the search. */
  route: { directory: string; numbers: Float64Array }[];
}

export interface PlacedVerdict extends Verdict {
  /** The folder's index in the route. */
  stop: number;
  number: number;
}

/**
 * Gives a verdict for each message that matches or has a warning. A batch holds positions along the
 * route, from 1, so that the same workers serve any number of folders and either direction.
 */
export const searchTask: Task<SearchSetup, PlacedVerdict[]> = {
  name: "search",
  prepare(mh, { criterion, route }, pathsIn) {
    const test = createTester(criterion, mh.now(), mh.inClear);
    return (positions) => {
      const verdicts: PlacedVerdict[] = [];
      let start = (positions[0] ?? 1) - 1;
      let left = positions.length;
      for (const [stop, { directory, numbers }] of route.entries()) {
        if (left === 0) break;
        const place = { directory, pathOf: pathsIn(directory) };
        for (const number of numbers.subarray(start, start + left)) {
          const { isMatch, warning, isRefused } = test(place, number);
          if (warning) verdicts.push({ stop, number, isMatch, warning, isRefused });
          else if (isMatch) verdicts.push({ stop, number, isMatch });
          left--;
        }
        start = Math.max(0, start - numbers.length);
      }
      return verdicts;
    };
  },
};
