// The worker. A message with a `module` is a command for bcplc, and any other is for the running one.

import { runProcess } from "./process.js";

let receive;

onmessage = async ({ data }) => {
  if (!data.module) return receive?.(data);
  const ending = await runProcess(data, (listener) => (receive = listener));
  postMessage({ type: "exit", ...ending });
};
