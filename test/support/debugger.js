// A small client for Node's inspector protocol, for the tests of the `break` listener.
import { once } from "node:events";
import { WebSocket } from "undici";

/**
 * Attaches to the inspector at `url` and runs the program to its end. For each pause, returns the function's name, the
 * line, the caller's name and the value of the variable named `local`.
 */
export async function watchPauses(url) {
  const socket = new WebSocket(url);
  const waiting = new Map();
  const pauses = [];

  function send(method, params) {
    const id = waiting.size + 1;
    socket.send(JSON.stringify({ id, method, params }));
    return new Promise((resolve) => waiting.set(id, resolve));
  }

  socket.addEventListener("message", async ({ data }) => {
    const { id, result, method, params } = JSON.parse(data);
    if (id) waiting.get(id)(result);
    else if (method === "Runtime.executionContextDestroyed") socket.close();
    else if (method === "Debugger.paused") {
      const [top, caller] = params.callFrames;
      const local = await send("Debugger.evaluateOnCallFrame", { callFrameId: top.callFrameId, expression: "local" });
      pauses.push({
        name: top.functionName,
        line: top.location.lineNumber + 1,
        local: local.result.value,
        caller: caller?.functionName,
      });
      await send("Debugger.resume");
    }
  });

  await once(socket, "open");
  await send("Runtime.enable");
  await send("Debugger.enable");
  send("Runtime.runIfWaitingForDebugger");
  await once(socket, "close");
  return pauses;
}
