import type { Topic } from "./topic.ts";

export const mime: Topic = {};
