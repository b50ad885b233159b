// `npm run docs`: brings the synopsis and the switches of each manual page up to date, and the
// picture in the README.
import { writeFileSync } from "node:fs";
import { manualPages } from "./manual/pages.ts";
import { drawPicture, PICTURE } from "./manual/picture.ts";

export async function main(): Promise<void> {
  for (const { path, actual, expected } of await manualPages()) {
    if (actual !== expected) writeFileSync(path, expected);
  }
  writeFileSync(PICTURE, await drawPicture());
}
