/** Ends the executable, so that `install` knows its own files. Never change it. */
export const SIGNATURE = "mmh: the MH mail system in one file";
