/** The one table behind dispatch, the list of commands, installing and the manual. */
import type { Command } from "../switches/command.ts";
import { delivery } from "./table/delivery.ts";
import { filing } from "./table/filing.ts";
import { folders } from "./table/folders.ts";
import { formats } from "./table/formats.ts";
import { mime } from "./table/mime.ts";
import { reading } from "./table/reading.ts";
import { searching } from "./table/searching.ts";
import { sending } from "./table/sending.ts";
import { settings } from "./table/settings.ts";
import type { Topic } from "./table/topic.ts";
import { writing } from "./table/writing.ts";

export const TOPICS: Record<string, Topic> = {
  Reading: reading,
  "Searching and sorting": searching,
  Folders: folders,
  "Bringing mail in and out": filing,
  MIME: mime,
  Writing: writing,
  Sending: sending,
  Delivery: delivery,
  Formats: formats,
  Settings: settings,
};

export const COMMANDS: ReadonlyMap<string, () => Promise<Command>> = new Map(
  Object.values(TOPICS).flatMap((topic) => Object.entries(topic)),
);
