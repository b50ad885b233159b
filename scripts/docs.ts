// `npm run docs`: brings the synopsis and the switches of each manual page up to date.
import { writeFileSync } from "node:fs";
import { manualPages } from "./manual/pages.ts";

void manualPages().then((pages) => {
  for (const { path, actual, expected } of pages) {
    if (actual !== expected) writeFileSync(path, expected);
  }
});
