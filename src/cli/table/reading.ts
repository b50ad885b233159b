import type { Topic } from "./topic.ts";

export const reading: Topic = {
  show: async () => (await import("../../commands/show.ts")).show,
  next: async () => (await import("../../commands/show.ts")).next,
  prev: async () => (await import("../../commands/show.ts")).prev,
  mhshow: async () => (await import("../../commands/mhshow.ts")).mhshow,
  mhl: async () => (await import("../../commands/mhl.ts")).mhl,
};
