// One stream for all of a browser's tabs: it allows only six connections to a server.

import { openStream } from "./stream.js";

const tabs = new BroadcastChannel("events");
const latest = new Map();

openStream((event) => {
  if (event.type === "lost") latest.clear();
  else latest.set(event.type, event);
  tabs.postMessage(event);
});

self.onconnect = () => {
  for (const event of latest.values()) tabs.postMessage(event);
};
