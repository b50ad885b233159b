import type { Topic } from "./topic.ts";

export const searching: Topic = {};
