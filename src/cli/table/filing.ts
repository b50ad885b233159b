import type { Topic } from "./topic.ts";

export const filing: Topic = {
  inc: async () => (await import("../../commands/inc.ts")).inc,
  msgchk: async () => (await import("../../commands/msgchk.ts")).msgchk,
  packf: async () => (await import("../../commands/packf.ts")).packf,
  rcvpack: async () => (await import("../../commands/rcvpack.ts")).rcvpack,
  rcvstore: async () => (await import("../../commands/rcvstore.ts")).rcvstore,
};
