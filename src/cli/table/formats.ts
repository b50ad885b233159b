import type { Topic } from "./topic.ts";

export const formats: Topic = {
  scan: async () => (await import("../../commands/scan.ts")).scan,
};
