// The incident as a whole: its roles and reports, merging it and closing it.

import { correct, correctHere } from "../actions.js";
import { get, Resource } from "../api.js";
import { h } from "../dom.js";
import { otherIncidents, state } from "../state.js";
import { button, loaded } from "../views/parts.js";
import { factRow } from "./facts.js";
import { actions, choice, form, openSheet, section } from "./sheet.js";

export function openIncidentMenu() {
  const choices = new Resource(() => get("choices"));
  const { resource } = state.page;
  openSheet(resource.data.summary.title, () => loaded(resource, (board) => menu(board, choices)));
}

function menu({ summary: { id, closed }, roles, facts }, choices) {
  const report = ([format, title]) =>
    h("a.button", { href: `/api/incidents/${id}/report?format=${format}`, download: true }, title);
  const organisation = Object.entries({ ...roles, Staging: facts.staging }).map(([name, fact]) =>
    factRow(name, fact),
  );
  const others = otherIncidents(id);
  return [
    organisation.some(Boolean) && section("Organisation", organisation),
    section(
      "Download a report",
      loaded(choices, ({ report_formats: formats }) =>
        actions(Object.entries(formats).map(report)),
      ),
    ),
    others.length > 0 &&
      section(
        "It is the same incident as another",
        form(
          "Merge",
          (fields) => correct("merge", { incident: id, ...fields }),
          choice("The other", "other", others),
        ),
      ),
    !closed &&
      section(
        "Command has ended",
        actions(button("Close the incident", () => correctHere("close"))),
      ),
  ];
}
