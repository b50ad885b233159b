import type { Command } from "../../switches/command.ts";

/** Commands by name. Each is loaded only when it is run. */
export type Topic = Record<string, () => Promise<Command>>;
