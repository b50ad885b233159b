import type { Topic } from "./topic.ts";

export const searching: Topic = {
  pick: async () => (await import("../../commands/pick.ts")).pick,
  sortm: async () => (await import("../../commands/sortm.ts")).sortm,
  anno: async () => (await import("../../commands/anno.ts")).anno,
  burst: async () => (await import("../../commands/burst.ts")).burst,
  mkstemp: async () => (await import("../../commands/mkstemp.ts")).mkstemp,
};
