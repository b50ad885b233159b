import type { Topic } from "./topic.ts";

export const formats: Topic = {
  scan: async () => (await import("../../commands/scan.ts")).scan,
  fmttest: async () => (await import("../../commands/fmttest.ts")).fmttest,
  fmtdump: async () => (await import("../../commands/fmtdump.ts")).fmtdump,
  ap: async () => (await import("../../commands/ap.ts")).ap,
  dp: async () => (await import("../../commands/dp.ts")).dp,
};
