import type { Topic } from "./topic.ts";

export const delivery: Topic = {};
