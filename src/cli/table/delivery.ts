import type { Topic } from "./topic.ts";

export const delivery: Topic = {
  mhbuild: async () => (await import("../../commands/mhbuild.ts")).mhbuild,
};
