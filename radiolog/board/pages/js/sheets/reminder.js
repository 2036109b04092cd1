// One reminder: why it is owed, and how to settle, snooze or dismiss it.

import { correctHere, enter } from "../actions.js";
import { h } from "../dom.js";
import { clock } from "../format.js";
import { button } from "../views/parts.js";
import { openEntry } from "./entry.js";
import { ENTRIES, factRow } from "./facts.js";
import { actions, openSheet, section } from "./sheet.js";

const SNOOZE_MINUTES = [2, 5, 10];

const done = (label, kind, fields) => () =>
  actions(button(label, () => enter(kind, fields), { class: "primary" }));
const reached = (benchmark) => done("Mark as reached", "benchmark", { benchmark });
const BENCHMARK_RULES = [
  "walkaround",
  "water_on_fire",
  "primary_search",
  "secondary_search",
  "under_control",
  "loss_stopped",
  "safety_review",
];

function settlement(rule) {
  if (BENCHMARK_RULES.includes(rule)) return reached(rule);
  const byRule = {
    progress_report: done("The report was given", "progress_report"),
    command_post: ENTRIES["Command post"],
    command_transfer: ENTRIES.Commander,
    ric: ENTRIES.RIC,
    safety_officer: ENTRIES.Safety,
    strategy_review: ENTRIES.Strategy,
  };
  return byRule[rule] ?? (() => actions(button("Enter what was said", openEntry)));
}

export function openReminder({ key: reminder, rule, missing, since, due, source }) {
  const snooze = (minutes) =>
    button(`${minutes} min`, () => correctHere("snooze", { reminder, minutes }));
  openSheet(missing, () => [
    h("p", `Due at ${clock(due)}. ${source}.`),
    factRow("Counted from", since),
    section("It has been done", settlement(rule)()),
    section("Snooze", actions(SNOOZE_MINUTES.map(snooze))),
    section(
      "It does not apply",
      actions(button("Dismiss", () => correctHere("dismiss", { reminder }))),
    ),
  ]);
}
