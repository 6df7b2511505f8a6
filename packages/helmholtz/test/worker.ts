import { serveTasks } from "@ewald/executor/node";
import { helmholtzTasks } from "../src/index.ts";

serveTasks(helmholtzTasks);
