// What is known of a Mayday, as the takeover and its sheet both list it.

import { h } from "../dom.js";
import { clock } from "../format.js";

export const incidentsOf = (mayday) => Object.values(mayday.incidents).join(" or ");

export function maydayDetails(mayday) {
  const details = {
    Location: mayday.location ?? "not heard",
    Air: mayday.air ?? "not heard",
    Incident: incidentsOf(mayday),
    Problem: mayday.problem,
    Needs: mayday.needs,
    RIC: mayday.ric,
    "On the air": mayday.answered ? `answered ${clock(mayday.answered)}` : "NOT ANSWERED",
    "Last on the worksheet": mayday.last_known,
  };
  const given = Object.entries(details).filter(([, value]) => value);
  return h(
    "dl.details",
    given.map(([name, value]) => h("div", h("dt", name), h("dd", value))),
  );
}
