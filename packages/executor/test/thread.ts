import { serveTasks } from "../src/node.ts";
import { tasks } from "./tasks.ts";

serveTasks(tasks);
