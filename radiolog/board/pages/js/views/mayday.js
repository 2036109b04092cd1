// Maydays: the takeover until one is acknowledged, and the strip until it is cleared.

import { correct } from "../actions.js";
import { h, patch } from "../dom.js";
import { joined, since } from "../format.js";
import { icon } from "../icons.js";
import { isLost, serverNow } from "../live/connection.js";
import { incidentPath } from "../router.js";
import { openMayday } from "../sheets/mayday.js";
import { isBlocked } from "../sound/tones.js";
import { change, state } from "../state.js";
import { incidentsOf, maydayDetails } from "./mayday-details.js";
import { button, playButton } from "./parts.js";

// A tap that was meant for whatever lay beneath must not acknowledge a Mayday.
const DEAF_TO_TAPS_MS = 700;

const dialog = document.getElementById("takeover");
const unsaved = new Set(); // Acknowledged on this screen while the server could not be told.
let shown = { keys: "", at: 0 };

dialog.oncancel = (event) => event.preventDefault();
dialog.onclose = () => change(); // A browser may close it regardless; drawing opens it again.

export const maydayKey = (mayday) => `${mayday.id} ${mayday.suspected}`;
export const maydayTitle = (mayday) => (mayday.suspected ? "Possible Mayday" : "Mayday");
const openMaydays = () => state.overview?.maydays ?? [];

export const alarming = () =>
  openMaydays().filter((each) => !each.seen_by && !unsaved.has(maydayKey(each)));

export function drawTakeover() {
  const maydays = alarming();
  const keys = maydays.map(maydayKey).join();
  if (keys !== shown.keys) {
    shown = { keys, at: performance.now() };
    setTimeout(change, DEAF_TO_TAPS_MS + 1);
  }
  patch(dialog, maydays.length > 0 && takeover(maydays));
  if (!maydays.length) dialog.close();
  else if (!dialog.open) dialog.showModal();
}

function takeover(maydays) {
  const others = openMaydays().filter((each) => !maydays.includes(each));
  const units = (some) => some.map((each) => each.unit ?? "unit unknown").join(", ");
  const warnings = [
    maydays.length > 1 && `${maydays.length} Maydays: ${units(maydays)}.`, // A phone shows one at a time.
    isLost() && "CONNECTION LOST. These details may be out of date.",
    isBlocked() && "Sound is blocked by the browser. Tap anywhere to turn the alarm on.",
    state.toast?.failed && state.toast.text,
    others.length > 0 && `Also open: ${units(others)}.`,
  ];
  return h(
    "div.takeover",
    { tabindex: -1, autofocus: true, class: maydays.length > 1 && "several" },
    warnings.map((text) => text && h("p.warning", text)),
    h("div.calls", maydays.map(call)),
  );
}

function call(mayday) {
  const ready = performance.now() - shown.at > DEAF_TO_TAPS_MS;
  return h(
    "article.call",
    { key: maydayKey(mayday) },
    h(
      "header",
      h("h2", icon("alert"), maydayTitle(mayday)),
      h("p.elapsed", since(mayday.called, serverNow())),
    ),
    h("p.who", joined([mayday.unit ?? "Unit unknown", mayday.person])),
    maydayDetails(mayday),
    mayday.words && h("blockquote", mayday.words),
    h(
      "footer",
      mayday.has_audio && playButton(mayday.transmission, mayday.words, "the call"),
      button([icon("check"), "Acknowledge"], () => acknowledge(mayday), {
        class: "primary",
        disabled: !ready,
      }),
    ),
  );
}

async function acknowledge(mayday) {
  const key = maydayKey(mayday);
  if (unsaved.has(key)) return;
  unsaved.add(key); // At once: a slow or dead server must not keep the board covered.
  change({ sheet: null });
  const saved = await correct("acknowledge_mayday", { mayday: mayday.id });
  if (saved) setTimeout(() => unsaved.delete(key), DEAF_TO_TAPS_MS * 3);
}

export const maydayStrips = () =>
  h(
    "div.strips",
    { key: "strips" },
    openMaydays().map((each) => strip(each, serverNow())),
  );

/** In a replay it is a record, with nothing to press. */
export function strip(mayday, now, { replayed = false } = {}) {
  const [incident] = Object.keys(mayday.incidents);
  const here = state.page.incident in mayday.incidents && !state.page.replay;
  const told = [
    !here && !replayed && incidentsOf(mayday),
    mayday.location ?? "location not heard",
    `air: ${mayday.air ?? "not heard"}`,
    !mayday.answered && "NOT ANSWERED",
  ];
  return h(
    "div.strip",
    { key: mayday.id, class: replayed && "replayed" },
    icon("alert"),
    h(
      "p",
      h("strong", `${maydayTitle(mayday)} · ${mayday.unit ?? "unit unknown"}`),
      " ",
      joined(told),
    ),
    h("b.elapsed", since(mayday.called, now)),
    mayday.has_audio && playButton(mayday.transmission, mayday.words),
    !replayed && !here && h("a.button", { href: incidentPath(incident) }, "Board"),
    !replayed && button("Details", () => openMayday(mayday.id)),
  );
}
