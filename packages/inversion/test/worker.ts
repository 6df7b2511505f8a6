import { serveTasks } from "@ewald/executor/node";
import { inversionTasks } from "../src/index.ts";

serveTasks(inversionTasks);
