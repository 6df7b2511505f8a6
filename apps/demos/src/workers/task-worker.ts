import { serveTasks } from "@ewald/executor";
import { inversionTasks } from "@ewald/inversion";

serveTasks(inversionTasks);
