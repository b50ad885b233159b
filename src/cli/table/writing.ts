import type { Topic } from "./topic.ts";

export const writing: Topic = {};
