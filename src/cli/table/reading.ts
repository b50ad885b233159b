import type { Topic } from "./topic.ts";

export const reading: Topic = {};
