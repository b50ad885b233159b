import type { Topic } from "./topic.ts";

export const reading: Topic = {
  mhl: async () => (await import("../../commands/mhl.ts")).mhl,
};
