/** A style is a set of built-in settings, chosen by the `Style` entry. No code asks which holds. */

export interface Style {
  /** Entries that hold unless the user or the dialect has its own. Names are in lower case. */
  readonly entries: Readonly<Record<string, string>>;
  /** Switches for each command. They come before the profile's, so any of those overrides them. */
  readonly switches: Readonly<Record<string, string>>;
  /** The built-in form that stands for each of these names, unless the user has such a file. */
  readonly forms: Readonly<Record<string, string>>;
}

/** What nmh and mmh do. */
export const CLASSIC: Style = { entries: {}, switches: {}, forms: {} };

const MODERN: Style = {
  entries: {
    "unseen-sequence": "unseen",
    "draft-folder": "drafts",
    "search-text": "readable",
    "scan-form": "scan.modern",
    "replied-sequence": "replied",
    "reply-prefixes": "Re AW Antw SV Odp RES Rif Ynt Отв ΑΠ 回复 回覆 答复",
  },
  switches: {
    show: "-tidy",
    next: "-tidy",
    prev: "-tidy",
    repl: "-format -tidy -nocc me -noself -matchfrom",
    forw: "-tidy",
    post: "-msgid -messageid domain",
    spost: "-msgid -messageid domain",
  },
  forms: {
    replcomps: "replcomps.modern",
    replgroupcomps: "replgroupcomps.modern",
    "mhl.reply": "mhl.reply.modern",
    "mhl.forward": "mhl.forward.modern",
  },
};

export const STYLES = new Map([
  ["classic", CLASSIC],
  ["modern", MODERN],
]);

/** What a profile for a new user gets. */
export const MODERN_ENTRY = { name: "Style", value: "modern" };
