export { serveTasks, type ThreadOptions, threadExecutor } from "./threads.ts";
