/** Trying a Criterion on messages. This needs nothing of the profile, and so can run on any thread. */
import { parseDate } from "../message/date-parser.ts";
import { readHeader } from "../message/header.ts";
import type { Mh } from "../profile/mh.ts";
import { warningOrThrow } from "../store/messages/unreadable.ts";
import { errorCode } from "../system/errors.ts";
import { Candidate, type Place } from "./candidate.ts";
import type { Criterion, DateCriterion } from "./criteria.ts";
import { fieldTest } from "./header-search.ts";
import { compilePattern } from "./pattern/matcher.ts";
import { attachmentLabels } from "./readable.ts";
import { textTest, wordsTest } from "./text-search.ts";

/** How much of a file to read at once: enough for most headers, or for most whole messages. */
const HEADER_READ = 8 * 1024;
const WHOLE_READ = 128 * 1024;

export interface Verdict {
  isMatch: boolean;
  warning?: string;
  /** Whether the message is past one of our limits, so that the command must fail. */
  isRefused?: boolean;
}

type Tester = (place: Place, number: number) => Verdict;

type Test = (message: Candidate) => boolean;

export function createTester(criterion: Criterion, now: Date, inClear?: Mh["inClear"]): Tester {
  let readLength = HEADER_READ;
  const compile = (criterion: Criterion): Test => {
    switch (criterion.kind) {
      case "and":
      case "or": {
        const tests = criterion.terms.map(compile);
        const method = criterion.kind === "and" ? "every" : "some";
        return (message) => tests[method]((test) => test(message));
      }
      case "not": {
        const test = compile(criterion.term);
        return (message) => !test(message);
      }
      case "field":
        return fieldTest(criterion);
      case "text":
        readLength = WHOLE_READ;
        return textTest(compilePattern(criterion.pattern), criterion.reach);
      case "words":
        readLength = WHOLE_READ;
        return wordsTest(criterion.phrases);
      case "attachment": {
        readLength = WHOLE_READ;
        const { matches } = compilePattern(criterion.pattern);
        return ({ view }) => attachmentLabels(view).some(matches);
      }
      case "after":
      case "before":
        return (message) => isInTime(message, criterion, now);
      case "among":
        return ({ path }) => criterion.paths.has(path);
    }
  };
  const test = compile(criterion);
  const buffer = Buffer.allocUnsafeSlow(readLength);

  return (place, number) => {
    const message = new Candidate(place, number, buffer, inClear);
    try {
      return { isMatch: test(message), warning: message.warning };
    } catch (error) {
      const isRefused = errorCode(error) === undefined;
      return { isMatch: false, warning: warningOrThrow(`message ${number}`, error), isRefused };
    } finally {
      message.close();
    }
  };
}

function isInTime(message: Candidate, criterion: DateCriterion, now: Date): boolean {
  const { kind, field, date, badDateMatches, triesEveryDate } = criterion;
  const texts = readHeader(message.source).getAll(field);
  return texts.slice(0, triesEveryDate ? undefined : 1).some((text) => {
    const clock = parseDate(text, now)?.clock;
    if (clock !== undefined) return kind === "after" ? clock > date.clock : clock < date.clock;
    const outcome = badDateMatches ? "matching" : "not matching";
    message.warning = `unable to parse ${field} field in message ${message.number}, ${outcome}...`;
    return badDateMatches;
  });
}
