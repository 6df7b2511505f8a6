import { serveTasks } from "@ewald/executor/node";
import { tasks } from "./tasks.ts";

serveTasks(tasks);
