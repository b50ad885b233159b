import { perDialect } from "../../profile/dialect.ts";

/** The time of day of a date component. */
type Clock = (date: string) => string;

const clock24: Clock = (date) => `%02(hour{${date}}):%02(min{${date}})`;

const clock12: Clock = (date) =>
  `%(void(hour{${date}}))%(void(modulo 12))%<(zero)12%|%2(putnumf)%>:%02(min{${date}})` +
  ` %(void(hour{${date}}))%<(gt 11)PM%|AM%>`;

function eventForm(clock: Clock): string {
  const labelled = (label: string): string => {
    const component = `{${label.toLowerCase()}}`;
    return `%<${component}${label}: %${component}\\n%>`;
  };
  const ifZoned = (date: string, text: string): string =>
    `%(void(szone{${date}}))%<(gt 0)${text}%>`;
  const moment = (date: string): string =>
    ifZoned(date, `%(date2local{${date}})`) +
    `%(day{${date}}), %02(mday{${date}}) %(month{${date}}) %(year{${date}}) ${clock(date)}`;
  const emphasized = (text: string): string =>
    `%<(styled)%(zputlit(fgcolor green))%(zputlit(bold))%>${text}%<(styled)%(zputlit(resetterm))%>`;

  const start = emphasized(moment("dtstart") + ifZoned("dtstart", " %(tzone{dtstart})"));
  return [
    ...["Method", "Organizer", "Summary"].map(labelled),
    "%<{description}Description: %(putlit{description})\\n%>",
    labelled("Location"),
    `%<{dtstart}At: ${start}\\nTo: ${moment("dtend")}\\n%>`,
    "%<{attendees}%{attendees}\\n%>",
  ].join("");
}

const forms = { "mhical.12hour": eventForm(clock12), "mhical.24hour": eventForm(clock24) };

export const mimeForms = perDialect<Record<string, string>>({ nmh: forms, mmh: forms });
