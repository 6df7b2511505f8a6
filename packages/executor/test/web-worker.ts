// A Web Worker's global scope, on a thread.
import { parentPort } from "node:worker_threads";
import { serveTasks } from "../src/index.ts";
import { tasks } from "./tasks.ts";

globalThis.postMessage = parentPort.postMessage.bind(parentPort);
globalThis.addEventListener = parentPort.addEventListener.bind(parentPort);
serveTasks(tasks);
