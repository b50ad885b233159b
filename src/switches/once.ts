import { fail } from "../system/errors.ts";
import type { Switch } from "./declare.ts";

/** A switch whose second use is an error, unless another has cleared its value in between. */
export function once<Value>(declaration: Switch<Value>, complaint: string): Switch<Value> {
  return {
    ...declaration,
    read: (use, previous) => (previous ? fail(complaint) : declaration.read(use)),
  };
}
