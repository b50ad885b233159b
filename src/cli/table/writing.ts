import type { Topic } from "./topic.ts";

export const writing: Topic = {
  comp: async () => (await import("../../commands/comp.ts")).comp,
  repl: async () => (await import("../../commands/repl.ts")).repl,
  forw: async () => (await import("../../commands/forw.ts")).forw,
  dist: async () => (await import("../../commands/dist.ts")).dist,
  whatnow: async () => (await import("../../commands/whatnow.ts")).whatnow,
  whatnow2: async () => (await import("../../commands/whatnow2.ts")).whatnow2,
  prompter: async () => (await import("../../commands/prompter.ts")).prompter,
};
