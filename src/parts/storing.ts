/** What mhstore does with the messages that it is given. */
import { partHabits } from "../profile/habits/parts.ts";
import type { Mh } from "../profile/mh.ts";
import { eachMessage, type InputOptions, mimeInput, type ParsedMessage } from "./input.ts";
import { reassemble } from "./partials.ts";
import { Storer, type StoringOptions } from "./storer.ts";

const HIGHEST_STATUS = 255;

/** Gives the status, which counts what could not be stored. */
export function storeMessages(
  mh: Mh,
  operands: readonly string[],
  options: InputOptions & StoringOptions,
): number {
  const input = mimeInput(mh, operands, options);
  const storer = new Storer(mh, options);
  const reassembles = partHabits(mh.dialect).reassembles && options.file === undefined;
  const pieces: ParsedMessage[] = [];
  const unread = eachMessage(mh, input.messages, options, (message) => {
    if (reassembles && message.content.part.type === "message/partial") pieces.push(message);
    else storer.store(message);
  });
  input.remember();
  reassemble(storer, pieces);
  return Math.min(unread + storer.failures, HIGHEST_STATUS);
}
