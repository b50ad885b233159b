import { library } from "./libraries.ts";

/** V8 lets garbage grow to several times what is in use. These are its flags against that, and their defaults. */
const FLAGS = { "heap-growing-percent": [15, 0], "semi-space-growth-factor": [1, 2] } as const;

/** Trades some speed for memory, for work that holds much. Turn it off after: cached bytecode depends on the flags. */
export function spareMemory(isOn: boolean): void {
  // The stand-alone executable has another engine.
  if (process.versions.bun) return;
  for (const [name, [on, off]] of Object.entries(FLAGS)) {
    library.v8().setFlagsFromString(`--${name}=${isOn ? on : off}`);
  }
}
