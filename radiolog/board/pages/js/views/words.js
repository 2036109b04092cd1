// A transmission's words, and whether to trust them.

import { h } from "../dom.js";

const WORDLESS = {
  waiting: "Being transcribed…",
  failed: "Could not be transcribed. Listen to it.",
  speech: "No words made out",
  unclear: "[unclear]",
  static: "Static",
  tones: "Tones",
  silence: "Silence",
  "own voice": "The board's own voice",
};
const DOUBTFUL_BELOW = 0.6;

export const wordsOf = ({ text, sound }) => text || h("i", WORDLESS[sound] ?? sound);

export const isUnclear = ({ text, sound }) =>
  text ? text.includes("[unclear]") : sound === "unclear";

export const isDoubtful = ({ standing, confidence }) =>
  standing === "awaiting" || (standing === "heard" && confidence < DOUBTFUL_BELOW);
