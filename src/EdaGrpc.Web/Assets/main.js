// The entry point of the server's page.
import { Api, connectionLost } from "./app/api.js";
import { askForCredential, menu } from "./app/dialogs.js";
import { downloadPlan, importFiles, save } from "./app/files.js";
import { JobList } from "./app/job-list.js";
import { Messages } from "./app/messages.js";
import { SearchForm } from "./app/search-form.js";
import { examples, welcome } from "./app/welcome.js";
import { Workspace } from "./app/workspace.js";
import { button, fill, html } from "./common/dom.js";
import { describeProblem } from "./common/model.js";
import { Masthead } from "./views/masthead.js";

/** @type {[string, Eda.PlanFormat][]} */
const planFormats = [
  ["Excel workbook", "PLAN_FORMAT_XLSX"],
  ["Microsoft Project XML", "PLAN_FORMAT_MSPDI"],
  ["CSV", "PLAN_FORMAT_CSV"],
  ["JSON", "PLAN_FORMAT_JSON"],
];

const api = new Api(askForCredential);
const masthead = new Masthead();
const messages = new Messages();
const form = new SearchForm(() => workspace?.solveOrStop());
const picker = html("input", { type: "file", multiple: true, hidden: true, change: openPicked });
const openMenu = menu(
  "Open",
  button("Files…", () => picker.click()),
  html("hr"),
  ...examples.map(([file, name]) => button(`Example: ${name}`, () => openExample(file))),
);
const downloadMenu = menu(
  "Download",
  ...planFormats.map(([label, format]) => button(label, () => download(format))),
  html("hr"),
  button("The problem, with its pins", saveProblem),
);
const signOut = button("Sign out", () => (api.signOut(), location.reload()), { hidden: true });
/** @type {Eda.Strategy[]} */
let strategies = [];
/** @type {Workspace | undefined} */
let workspace;

masthead.show("EdaGrpc", "Project scheduling with limited resources");
fill(
  masthead.actions,
  openMenu,
  button("Jobs", () => new JobList(api, reopen).keepFresh()),
  downloadMenu,
  signOut,
  picker,
);
fill(
  document.body,
  masthead.element,
  welcome(messages.element, () => picker.click(), openExample),
);
downloadMenu.hidden = true;
acceptDrops();
addEventListener("beforeunload", (event) => workspace?.session.history.length && event.preventDefault());
void messages.attempt("The server's strategies could not be listed.", connect);

async function connect() {
  if (strategies.length > 0) return;
  ({ strategies } = await api.call("strategies"));
  form.offer(strategies);
  signOut.hidden = !api.isSignedIn;
}

/**
 * @param {string} name
 * @param {Eda.Problem} problem
 */
function show(name, problem) {
  workspace?.session.running?.search.abandon();
  const opened = new Workspace(
    { api, form, messages, strategies },
    name,
    problem,
    () => (downloadMenu.hidden = !opened.session.plan),
  );
  document.querySelector("main")?.replaceWith(opened.element);
  masthead.show(name, describeProblem(problem));
  return (workspace = opened);
}

/** @param {File[]} files */
function open(files) {
  return messages.attempt(`${files.length === 1 ? files[0].name : "The files"} could not be opened.`, async () => {
    await connect();
    const { problem, warnings, fileName } = await importFiles(api, files);
    if (!problem) return;
    messages.warn(`Some of ${fileName} is not part of the plan.`, warnings);
    show(problem.name || fileName, problem).solveOrStop();
  });
}

function openPicked() {
  const files = [...(picker.files ?? [])];
  picker.value = "";
  if (files.length > 0) void open(files);
}

/** @param {string} name */
function openExample(name) {
  return messages.attempt("The example could not be opened.", async () => {
    const response = await fetch(`page/examples/${name}`).catch(() => Promise.reject(connectionLost()));
    await open([new File([await response.blob()], name)]);
  });
}

/** @param {Eda.Job} job */
function reopen({ id, name }) {
  void messages.attempt("The job could not be opened.", async () => {
    await connect();
    /** @type {{ request: Eda.Request }} */
    const { request } = await api.call(`jobs/${encodeURIComponent(id)}/input`);
    messages.warn("", []);
    form.adopt(request.options?.objectives ?? []);
    await show(name || request.problem.name || id, request.problem).session.reopen(id, request);
  });
}

/** @param {Eda.PlanFormat} format */
function download(format) {
  return messages.attempt("The plan could not be written.", async () => {
    const session = workspace?.session;
    if (!session?.plan) return;
    const warnings = await downloadPlan(api, session.name, session.model.problem, session.plan, format);
    messages.warn("The downloaded file leaves some things out.", warnings);
  });
}

function saveProblem() {
  const session = workspace?.session;
  if (session)
    save(`${session.name}.json`, new Blob([JSON.stringify(session.model.problem)], { type: "application/json" }));
}

function acceptDrops() {
  const { classList } = document.body;
  addEventListener("dragover", (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    classList.add("dropping");
  });
  addEventListener("dragleave", ({ relatedTarget }) => relatedTarget ?? classList.remove("dropping"));
  addEventListener("drop", (event) => {
    classList.remove("dropping");
    if (!event.dataTransfer?.files.length) return;
    event.preventDefault();
    void open([...event.dataTransfer.files]);
  });
}
