import { perDialect } from "../../profile/dialect.ts";

const MARKS = "%4(msg)%<(cur)+%| %>%<{replied}-%?{encrypted}E%| %>";
const MONTH_AND_DAY = "%02(mon{date})/%02(mday{date})%<{date} %|*%>";
const CORRESPONDENT =
  "%<(mymbox{from})%<{to}To:%14(decode(friendly{to}))%>%>%<(zero)%17(decode(friendly{from}))%>";
const SUBJECT_AND_BODY = "%(decode{subject})%<{body}<<%{body}>>%>";

export const scanForms = perDialect<Record<string, string>>({
  nmh: { "scan.default": `${MARKS}${MONTH_AND_DAY}${CORRESPONDENT}  ${SUBJECT_AND_BODY}` },
  mmh: {},
});
