// One unit: each fact with its source, and what can be entered for it.

import { enter } from "../actions.js";
import { h } from "../dom.js";
import { allUnits, state } from "../state.js";
import { button, empty } from "../views/parts.js";
import { factRow } from "./facts.js";
import { actions, field, form, openSheet, section } from "./sheet.js";

export function openUnit(name) {
  openSheet(name, () => {
    const board = state.page.resource.data;
    const unit = board && allUnits(board).find((each) => each.name === name);
    return unit
      ? [quickEntries(unit), facts(unit, board), forms(unit)]
      : empty("It is no longer at this incident.");
  });
}

function quickEntries({ name: unit, status, task }) {
  if (status !== "on_scene") return actions(button("On scene", () => enter("arrival", { unit })));
  return actions(
    button("Has PAR", () => enter("par_report", { unit, ok: true }), { class: "primary" }),
    button("Crew short", () => enter("par_report", { unit, ok: false })),
    task && button("Task done", () => enter("task_status", { unit, status: "done" })),
    button("Released", () => enter("release", { units: [unit] })),
  );
}

function facts(unit, { par, roles }) {
  const answer = (answers, value) =>
    answers
      ?.filter((each) => each.value === unit.name)
      .map((each) => factRow("PAR", { ...each, value }));
  return section(
    "What was heard",
    factRow("Status", unit.since),
    unit.roles.map((role) => roles[role] && factRow("Role", { ...roles[role], value: role })),
    factRow("Crew", unit.staffing),
    factRow("Task", unit.task),
    factRow("Location", unit.location),
    unit.teams.map((team) => factRow("Team", team)),
    factRow("Conditions", unit.conditions),
    factRow("Needs", unit.needs),
    answer(par?.answered, "accounted for"),
    answer(par?.short, "crew short"),
    factRow("Last heard", unit.last_heard),
    h("p.muted", `Reports to ${unit.supervisor}.`),
  );
}

function forms({ name: unit }) {
  const send = (kind) => (fields) => enter(kind, { unit, ...fields });
  return section(
    "Enter by hand",
    form(
      "Assign",
      send("assignment"),
      field("Task", "task", { required: true }),
      field("Location", "location", { placeholder: "floor 2" }),
    ),
    form(
      "Save crew",
      send("check_in"),
      field("Crew size", "total", { type: "number", min: 1, required: true }),
    ),
    actions(button("Raise a Mayday", () => enter("mayday", { unit }), { class: "danger" })),
  );
}
