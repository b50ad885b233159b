import type { Topic } from "./topic.ts";

export const settings: Topic = {
  "install-mh": async () => (await import("../../commands/install-mh.ts")).installMh,
  mhparam: async () => (await import("../../commands/mhparam.ts")).mhparam,
};
