import type { Environment } from "./host.ts";

/** Where our caches are. Deleting them loses nothing. */
export function cacheDirectory({ env, home }: { env: Environment; home: string }): string {
  return `${env.XDG_CACHE_HOME?.startsWith("/") ? env.XDG_CACHE_HOME : `${home}/.cache`}/mmh`;
}
