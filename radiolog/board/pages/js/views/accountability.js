// The personnel accountability report: who is still out.

import { h } from "../dom.js";
import { since } from "../format.js";
import { icon } from "../icons.js";
import { openTransmission } from "../sheets/transmission.js";
import { openUnit } from "../sheets/unit.js";
import { allUnits } from "../state.js";
import { button, panel, tag } from "./parts.js";

export function parPanel(board, now) {
  const { par, last_full_par: last } = board;
  if (par?.waiting.length) return openPar(board, now);
  if (!last) return panel("par", "PAR", h("span.muted", "none complete yet"));
  const words = [icon("check"), `last complete ${since(last.time, now)} ago`];
  return panel(
    "par",
    "PAR",
    button(words, () => openTransmission(last.transmission), { class: "plain" }),
  );
}

function openPar(board, now) {
  const { begun, called, waiting, short, answered } = board.par;
  const shortName = (name) =>
    allUnits(board).find((unit) => unit.name === name)?.short_name ?? name;
  const chip = (name) => {
    const isShort = short.some((each) => each.value === name);
    const label = `${shortName(name)}${isShort ? " short" : ""}`;
    return button(label, () => openUnit(name), {
      key: name,
      class: isShort && "danger",
      title: name,
    });
  };
  const progress = called
    ? `${answered.length} answered · ${since(begun.time, now)}`
    : "not called yet";
  const aside = h(
    "span.actions",
    button(progress, () => openTransmission(begun.transmission), { class: "plain muted" }),
    tag(`${waiting.length} still out`, "warn"),
  );
  return panel("par", "PAR", aside, h("div.chips", waiting.map(chip)));
}
