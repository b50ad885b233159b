import type { Topic } from "./topic.ts";

export const mime: Topic = {
  mhlist: async () => (await import("../../commands/mhlist.ts")).mhlist,
  mhstore: async () => (await import("../../commands/mhstore.ts")).mhstore,
  mhn: async () => (await import("../../commands/mhn.ts")).mhn,
  mhical: async () => (await import("../../commands/mhical.ts")).mhical,
};
