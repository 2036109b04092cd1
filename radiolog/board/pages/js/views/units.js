// Units as tiles, a row for each floor, side or group.

import { h } from "../dom.js";
import { joined, since } from "../format.js";
import { icon } from "../icons.js";
import { openUnit } from "../sheets/unit.js";
import { allUnits } from "../state.js";
import { button, empty, panel, worded } from "./parts.js";

const ROOMY = { units: 14, rows: 6 }; // With more, tiles shrink to stay on one screen.
const TASK_STANDINGS = { done: "Done: ", unable: "UNABLE: " };
// A tile has room for a few words, and its row already names the place.
const LEAD_IN = /^((take|taking) an?|go(ing)? (up )?to the \w+( floor| side)? (for|and)) /i;
const gist = (task) => task.replace(LEAD_IN, "");

export function unitsPanel(board, now) {
  const onScene = allUnits(board).filter((unit) => unit.status === "on_scene");
  const staging = board.facts.staging && `staging: ${board.facts.staging.value}`;
  const aside = h("span.muted", joined([`${onScene.length} on scene`, staging]));
  const rows = board.groups.map((group) =>
    h(
      "div.group",
      { key: group.title, class: group.kind, role: "group", "aria-label": group.title },
      h("h3", group.title),
      h(
        "div.tiles",
        group.units.map((unit) => unitTile(unit, group, board, now)),
      ),
    ),
  );
  const crowded = allUnits(board).length > ROOMY.units || rows.length > ROOMY.rows;
  return h(
    "div.stack.crews",
    { class: crowded && "crowded" },
    panel("units", "Units", aside, rows.length ? rows : empty("No unit heard yet.")),
  );
}

function unitTile(unit, group, board, now) {
  const flag = flagFor(unit, board);
  const brief = unit.status !== "on_scene";
  const heard = unit.last_heard ? since(unit.last_heard.time, now) : "–";
  const content = [
    h(
      "span.first",
      h("b", worded(unit.since, unit.short_name)),
      unit.staffing &&
        h("span.crew", { title: "Crew" }, worded(unit.staffing, `×${unit.staffing.value}`)),
      !brief && h("span.heard", { title: "Since last heard" }, heard),
    ),
    flag && h("span.flag", icon("alert"), flag.text),
    !brief && h("span.task", doing(unit, group)),
  ];
  return button(content, () => openUnit(unit.name), {
    key: unit.name,
    class: ["unit", brief && "brief", flag?.tone],
    title: unit.name,
  });
}

function doing({ roles, task, task_status: status, location, teams }, group) {
  const finer = location?.value
    .split(", ")
    .filter((part) => part.toLowerCase() !== group.title.toLowerCase());
  const parts = [
    roles.join(", "),
    task &&
      !roles.includes(task.value) &&
      worded(task, `${TASK_STANDINGS[status] ?? ""}${gist(task.value)}`),
    teams.length ? teams.map((team) => team.value).join(", ") : finer?.join(", "),
  ].filter(Boolean);
  return parts.length
    ? parts.map((part, index) => [index > 0 && " · ", part])
    : h("i", "no task heard");
}

function flagFor({ name }, { maydays, par, summary }) {
  if (maydays.some((each) => each.unit === name && !each.cleared))
    return { text: "Mayday", tone: "danger" };
  if (par?.short.some((each) => each.value === name)) return { text: "Crew short", tone: "danger" };
  const silent = summary.overdue.some((each) => each.key === `unit_silent:${name}`);
  return silent ? { text: "Silent", tone: "warn" } : null;
}
