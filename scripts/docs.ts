// `npm run docs`: brings the synopsis and the switches of each manual page up to date.
import { writeFileSync } from "node:fs";
import { manualPages } from "./manual/pages.ts";

export async function main(): Promise<void> {
  for (const { path, actual, expected } of await manualPages()) {
    if (actual !== expected) writeFileSync(path, expected);
  }
}
