/**
 * The 7-bit charsets of East Asian mail, which shift between sets of characters: ISO-2022-JP and
 * JP-2 (RFC 1468, 1554), KR (RFC 1557), CN (RFC 1922) and HZ (RFC 1843). iconv-lite lacks them, but
 * has each of their sets within an 8-bit charset. Arguments hold one character a byte.
 */
import { library } from "../system/libraries.ts";

const UNKNOWN = "\ufffd";

interface CharacterSet {
  /** The bytes in a character. */
  width: number;
  decode(bytes: string): string;
}

/** A set that `charset` has in its upper half, with `prefix` before each character. */
function upperHalf(charset: string, width: number, prefix = ""): CharacterSet {
  return {
    width,
    decode(bytes) {
      const raised = Buffer.from(bytes, "latin1").map((byte) => byte | 0x80);
      const whole = Buffer.from(raised).toString("latin1");
      const marked = prefix ? whole.replace(/../g, `${prefix}$&`) : whole;
      return library.iconv().decode(Buffer.from(marked, "latin1"), charset);
    },
  };
}

/**
 * A plane of CNS 11643, which has the characters of Big5 in nearly the same order. Each of `runs`
 * is a place in the plane and the place in Big5 from which the two go in step, or `-` for a gap.
 */
function chinesePlane(runs: string): CharacterSet {
  const starts = runs.split(/\s+/).map((run) => run.split(":").map(Number));
  const character = (pair: string): string => {
    const place = (pair.charCodeAt(0) - 0x21) * 94 + pair.charCodeAt(1) - 0x21;
    const [start = 0, inBig5 = NaN] = starts.findLast(([start = 0]) => start <= place) ?? [];
    if (Number.isNaN(inBig5)) return UNKNOWN;
    const [row, cell] = [
      Math.floor((inBig5 + place - start) / 157),
      (inBig5 + place - start) % 157,
    ];
    return library.iconv().decode(Buffer.of(0xa1 + row, cell + (cell < 63 ? 0x40 : 0x62)), "big5");
  };
  return { width: 2, decode: (bytes) => bytes.replace(/../g, character) };
}

const ASCII: CharacterSet = { width: 1, decode: (bytes) => bytes };
const KATAKANA = upperHalf("shift_jis", 1);
const JAPANESE = upperHalf("euc-jp", 2);
const KOREAN = upperHalf("cp949", 2);
const CHINESE = upperHalf("gb18030", 2);

/** By the last byte of the escape that names each, after `$` if it is a set of pairs. */
const SETS: Record<string, CharacterSet | undefined> = {
  B: ASCII,
  J: ASCII,
  I: KATAKANA,
  A: upperHalf("iso-8859-1", 1),
  F: upperHalf("iso-8859-7", 1),
  "$@": JAPANESE,
  $B: JAPANESE,
  // JIS X 0213 only fills the gaps of JIS X 0208.
  $O: JAPANESE,
  $Q: JAPANESE,
  $D: upperHalf("euc-jp", 2, "\x8f"),
  $A: CHINESE,
  $C: KOREAN,
  $G: chinesePlane(`0:0 21:23 23:- 24:22 25:- 29:29 73:74 74:73 75:75 127:128 128:127 129:129
    148:149 149:148 150:150 154:- 155:21 156:156 234:- 282:234 456:- 470:5872 500:- 3290:471
    4702:1884 5126:1883 5127:2308 7003:4571 7004:4184 7391:4572 7916:5286 7917:5097 8106:5287
    8190:5517 8191:5371 8245:5426 8246:5425 8247:5427 8337:5518 8691:-`),
  $H: chinesePlane(`0:6280 10:6291 43:6372 44:6324 92:6373 138:6586 139:6419 306:6587 2146:9074
    2147:8428 2255:8537 2792:8427 2793:9075 2893:8536 2894:9175 3293:9575 4930:11761 4931:11212
    5077:11899 5078:11358 5365:12508 5366:11645 5482:11762 5619:11900 5723:12425 5724:12004
    5946:12227 6144:12426 6226:12509 6312:12226 6313:12595 6321:12604 6474:12758 6530:13114
    6531:12814 6644:12603 6645:12927 6787:12757 6788:13069 6833:13115 6904:13380 6905:13186
    7099:13381 7589:13914 7590:13871 7633:13915 7634:13917 7645:13916 7646:13928 7650:-`),
};

function unknownSet(width: number): CharacterSet {
  return { width, decode: (bytes) => UNKNOWN.repeat(bytes.length / width) };
}

/** An escape that names a set, one that borrows a set for a character, a run of text, or a byte. */
const PIECE = /\x1b(?=[$(-/])(\$?)([(-/]?)([0-~])|\x1b([NO])([ -\x7f]{1,2})|([!-~]+)|[^]/g;

/** A function that is to be given whole lines, in their order. Undefined for any other charset. */
export function shiftingDecoder(name: string): ((lines: string) => string) | undefined {
  if (/^hz(gb2312)?$/.test(name)) return fromHz;
  const language = /^(?:cs)?iso2022(jp|kr|cn)|^(?:cp|windows)5022[012]$/.exec(name);
  if (!language) return undefined;
  // Senders leave out the escape that names the only set that the label allows.
  const second = { kr: KOREAN, cn: CHINESE }[language[1] ?? ""] ?? KATAKANA;
  return iso2022Decoder([ASCII, second]);
}

function iso2022Decoder(slots: CharacterSet[]): (lines: string) => string {
  let slot = 0;
  /** Half a character outlasts escapes, for senders cut one between two encoded words. */
  let half = "";
  const characters = (set: CharacterSet, run: string): string => {
    const [lost, bytes] = set.width === 1 ? [half && UNKNOWN, run] : ["", half + run];
    half = bytes.slice(bytes.length - (bytes.length % set.width));
    return lost + set.decode(bytes.slice(0, bytes.length - half.length));
  };

  const decodePiece = (piece: string, ...groups: (string | undefined)[]): string => {
    const [pairs, target, name, borrowed, following = "", run] = groups;
    const current = slots[slot] ?? ASCII;
    if (run) return characters(current, run);
    if (borrowed) {
      const set = slots[borrowed === "N" ? 2 : 3] ?? unknownSet(1);
      const [own, rest] = [following.slice(0, set.width), following.slice(set.width)];
      return characters(set, own) + (rest === " " ? rest : characters(current, rest));
    }
    if (name) {
      const index = target ? target.charCodeAt(0) % 4 : 0;
      slots[index] = SETS[`${pairs ?? ""}${name}`] ?? unknownSet(pairs ? 2 : 1);
      return "";
    }
    if (piece === "\x0e" || piece === "\x0f") {
      slot = Number(piece === "\x0e");
      return "";
    }
    if (piece === "\n") slot = 0;
    return characters(ASCII, piece > "\x7f" ? UNKNOWN : piece);
  };
  return (lines) => lines.replace(PIECE, decodePiece) + characters(ASCII, "");
}

function fromHz(lines: string): string {
  return lines.replace(
    /~\{((?:[!-}][!-~])*)(?:~\})?|~(~)|~\r?\n|([\x80-\xff])/g,
    (_, pairs?: string, tilde?: string, stray?: string) =>
      pairs ? CHINESE.decode(pairs) : (tilde ?? (stray ? UNKNOWN : "")),
  );
}
