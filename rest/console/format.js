// Values as an engineer reads them.

const CAPITALS =
  /\b(e-rab|eps|emm|ecm|esm|pdn|guti|ue|nas|mme|s1|cp|cs|tau|dl|ul|lppa|mt|mo|sms)\b/g;

/**
 * "e-rab-setup-request" is "E-RAB setup request".
 * @param {string} name
 */
export function title(name = "") {
  const words = name.replace(CAPITALS, (word) => word.toUpperCase()).replace(/(?<!\bE)-/g, " ");
  return (words.charAt(0).toUpperCase() + words.slice(1)).replace(/\benb\b/gi, "eNB");
}

/** @param {number} number */
export const count = (number) => number.toLocaleString("en-US", { maximumFractionDigits: 0 });

/** @param {number} number */
const rounded = (number) => String(Number(number.toPrecision(3)));

/** @param {number} number @param {string[]} units each a thousand times the one before */
function scaled(number, units) {
  const step = Math.max(0, Math.min(Math.floor(Math.log10(number) / 3), units.length - 1));
  return rounded(number / 1000 ** step) + units[step];
}

/** @param {number} number */
export const compact = (number) => scaled(number, ["", "k", "M"]);

/** @param {number} bitsPerSecond */
export const rate = (bitsPerSecond) =>
  scaled(bitsPerSecond, [" bps", " kbps", " Mbps", " Gbps", " Tbps"]);

/** @param {number} ms */
export function duration(ms) {
  if (ms < 60_000) return ms < 1000 ? `${rounded(ms)} ms` : `${rounded(ms / 1000)} s`;
  return ms < 3_600_000 ? `${rounded(ms / 60_000)} min` : `${rounded(ms / 3_600_000)} h`;
}

/**
 * The time of day in UTC, as in the log.
 * @param {string} time RFC 3339
 */
export const clock = (time) => time.slice(11, 23);

/**
 * Date alone would lose the microseconds.
 * @param {string} from @param {string} to
 */
export function millisecondsBetween(from, to) {
  const seconds = (/** @type {string} */ time) => Date.parse(`${time.slice(0, 19)}Z`);
  const fraction = (/** @type {string} */ time) => Number(time.slice(19, -1));
  return seconds(to) - seconds(from) + 1000 * (fraction(to) - fraction(from));
}

/** @param {Cause | null | undefined} cause */
export function cause(cause) {
  if (!cause) return "";
  return cause.layer === "s1ap" ? cause.name : `#${cause.code} ${cause.name ?? ""}`;
}

/** @param {Tai | null} tai */
export const tai = (tai) => (tai ? `${tai.plmn} / ${tai.tac}` : "");

/**
 * Those that are given, in one line.
 * @param {...(string | false | 0 | null | undefined)} parts
 */
export const joined = (...parts) => parts.filter(Boolean).join(" · ");
