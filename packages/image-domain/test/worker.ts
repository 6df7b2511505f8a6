import { serveTasks } from "@ewald/executor/node";
import { imageDomainTasks } from "../src/index.ts";

serveTasks(imageDomainTasks);
