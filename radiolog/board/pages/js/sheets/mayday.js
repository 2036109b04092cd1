// An open Mayday: its details and audio, and how to end it.

import { correct } from "../actions.js";
import { h } from "../dom.js";
import { state } from "../state.js";
import { maydayDetails } from "../views/mayday-details.js";
import { button, empty } from "../views/parts.js";
import { factRow } from "./facts.js";
import { actions, openSheet, section } from "./sheet.js";

export function openMayday(id) {
  openSheet("Mayday", () => {
    const mayday = state.overview.maydays.find((each) => each.id === id);
    return mayday ? details(mayday) : empty("This Mayday is no longer open.");
  });
}

function details(mayday) {
  const { id, unit, words, called, transmission, seen_by: seenBy } = mayday;
  return [
    h("h3.caller", unit ?? "Unit unknown"),
    maydayDetails(mayday),
    factRow("The call", { value: words || "no words made out", time: called, transmission }),
    h("p.muted", seenBy ? `Acknowledged by ${seenBy}.` : "Acknowledged on this screen only."),
    section(
      "End it",
      actions(
        button("Mayday cleared", () => correct("clear_mayday", { mayday: id })),
        button("This was not a Mayday", () => correct("reject", { message: id })),
      ),
    ),
  ];
}
