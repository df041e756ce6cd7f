import "./views.css";

export { RoomPlan } from "./plan/RoomPlan";
export { Assessment } from "./results/Assessment";
export { Findings } from "./results/Findings";
export { Overview } from "./results/Overview";
export { RankedSources } from "./results/RankedSources";
export { RoomSpectrum } from "./results/RoomSpectrum";
export { Schematic } from "./schematic/Schematic";
export { Sheet } from "./sheet/Sheet";
