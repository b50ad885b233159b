export interface Finding {
  problem: string;
  /** Left out where mending is not safe, or needs the user's decision. */
  mend?: () => void;
}
