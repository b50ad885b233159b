import { ADDRESS_FUNCTIONS } from "./address-functions.ts";
import { ADDRESS_LIST_FUNCTIONS } from "./address-list-functions.ts";
import { DATE_FUNCTIONS } from "./date-functions.ts";
import type { FormatFunction } from "./definition.ts";
import { FACT_FUNCTIONS } from "./fact-functions.ts";
import { NUMBER_FUNCTIONS } from "./number-functions.ts";
import { TERMINAL_FUNCTIONS } from "./terminal-functions.ts";
import { TEXT_FUNCTIONS } from "./text-functions.ts";

/** Every function of the format language, by its name. */
export const FUNCTIONS: ReadonlyMap<string, FormatFunction> = new Map(
  [
    FACT_FUNCTIONS,
    NUMBER_FUNCTIONS,
    TEXT_FUNCTIONS,
    DATE_FUNCTIONS,
    ADDRESS_FUNCTIONS,
    ADDRESS_LIST_FUNCTIONS,
    TERMINAL_FUNCTIONS,
  ].flatMap((table) => Object.entries(table)),
);
