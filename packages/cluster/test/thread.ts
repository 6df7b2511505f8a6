import { serveTasks } from "@ewald/executor/node";
import { scale } from "./tasks.ts";

serveTasks([scale]);
