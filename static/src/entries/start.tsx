import { render } from "preact";
import { NewProject } from "../editor/start/NewProject";
import type { StartBoot } from "../editor/start/Questions";
import { setCsrfToken } from "../lib/api";

const boot: StartBoot = JSON.parse(document.getElementById("start-boot")!.textContent!);
setCsrfToken(boot.csrf_token);
render(<NewProject boot={boot} />, document.getElementById("start")!);
